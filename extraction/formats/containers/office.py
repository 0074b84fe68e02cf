"""The text of OpenDocument files, a paragraph a line."""

from collections.abc import Iterator

from extraction.formats.containers.archives import Archive
from extraction.formats.containers.xml import Element, local_name, parse_xml
from extraction.messages import InputError

# Deleted text, comments, note marks, ruby readings, the descriptions of pictures, and what the program generates.
_OPEN_SKIPPED = frozenset(
    """tracked-changes annotation note-citation ruby-text desc title table-of-content alphabetical-index
    illustration-index table-index placeholder hidden-text page-number""".split()
)
_OPEN_MARKS = {"tab": " ", "s": " ", "line-break": "\n"}


def open_document(archive: Archive) -> Element:
    """The root of an OpenDocument file's content. Raises InputError if the file is locked."""
    if "META-INF/manifest.xml" in archive.names and b"encryption-data" in archive.read("META-INF/manifest.xml"):
        raise InputError("It is locked with a password. Save a copy without one.")
    return parse_xml(archive.read("content.xml"))


def open_text(element: Element) -> str:
    """An element's text, a paragraph a line. Footnotes come last, so that they cut no sentence in two."""
    notes: list[Element] = []
    text = "".join(_open_pieces(element, notes, False))
    return text + "".join(piece for note in notes for piece in _open_pieces(note, [], False))


def _open_pieces(element: Element, notes: list[Element], in_paragraph: bool) -> Iterator[str]:
    name = local_name(element)
    if name == "note-body" and in_paragraph:
        notes.append(element)
    elif name not in _OPEN_SKIPPED:
        is_paragraph = name in ("p", "h")
        in_paragraph |= is_paragraph
        yield _OPEN_MARKS.get(name, "")
        # A line end in the XML is only white space.
        yield (element.text or "").replace("\n", " ") * in_paragraph
        for child in element:
            yield from _open_pieces(child, notes, in_paragraph)
            yield (child.tail or "").replace("\n", " ") * in_paragraph
        yield "\n" * is_paragraph
