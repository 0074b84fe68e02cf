"""The text of Word and OpenDocument files, a paragraph a line."""

from collections.abc import Iterator

from extraction.formats.archives import Archive
from extraction.formats.xml import Element, local_name, parse_xml
from extraction.messages import InputError

# Deleted and moved text, field codes, the second copy of a text box, ruby readings, tables of contents, comments.
_WORD_SKIPPED = {"del", "moveFrom", "instrText", "Fallback", "rt", "pPr"}
_OPEN_SKIPPED = {"tracked-changes", "annotation", "note-citation", "ruby-text", "table-of-content", "desc", "title"}
_WORD_MARKS = {"tab": " ", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_OPEN_MARKS = {"tab": " ", "s": " ", "line-break": "\n"}


def docx_text(archive: Archive) -> str:
    parts = [name for name in ("word/document.xml", "word/footnotes.xml", "word/endnotes.xml") if name in archive.names]
    return "".join(piece for name in parts for piece in _word_pieces(parse_xml(archive.read(name))))


def _word_pieces(element: Element) -> Iterator[str]:
    name = local_name(element)
    if name == "t":
        yield element.text or ""
    elif name not in _WORD_SKIPPED:
        yield _WORD_MARKS.get(name, "\n" * (name == "p"))
        for child in element:
            yield from _word_pieces(child)
        yield "\n" * (name == "p")


def open_document(archive: Archive) -> Element:
    if "META-INF/manifest.xml" in archive.names and b"encryption-data" in archive.read("META-INF/manifest.xml"):
        raise InputError("It is locked with a password. Save a copy without one.")
    return parse_xml(archive.read("content.xml"))


def open_text(element: Element) -> str:
    """Footnotes follow the text, so that they do not cut a sentence in two."""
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
