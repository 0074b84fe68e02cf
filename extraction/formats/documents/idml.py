"""InDesign's stories, from an IDML package or an InCopy (ICML) file."""

from collections.abc import Iterator

from extraction.formats.containers.archives import Archive
from extraction.formats.containers.xml import Element, local_name, parse_document, parse_xml
from extraction.formats.documents.base import Content, File, Format, damaged
from extraction.formats.text.characters import on_one_line

_SKIPPED = frozenset("Properties Note HiddenText MetadataPacketPreference".split())
_PARAGRAPH_END = "\u2029"


def read(file: File) -> Content:
    """The text of the stories, each followed by its footnotes and tables."""
    roots = _stories(file.archive) if file.package == "idml" else [parse_document(file.text)]
    pieces: list[str] = []
    for story in (story for root in roots for story in root.iter("Story")):
        notes: list[Element] = []
        pieces += _pieces(story, notes)
        pieces += (piece for note in notes for child in note for piece in _pieces(child, []))
    # A forced line break, U+2028, only shapes the text.
    return Content("\n".join(map(on_one_line, "".join(pieces).split(_PARAGRAPH_END))))


def _stories(archive: Archive) -> list[Element]:
    """The stories in the package's order, without those of the master pages, which are running heads."""
    design = parse_xml(archive.read("designmap.xml"))

    def parts(kind: str) -> list[Element]:
        names = dict.fromkeys(entry.get("src") for entry in design.iterchildren(f"{{*}}{kind}") if entry.get("src"))
        if not set(names) <= archive.names:
            raise damaged()
        return [parse_xml(archive.read(name)) for name in names]

    def framed(kind: str) -> set[str]:
        return {frame.get("ParentStory") for spread in parts(kind) for frame in spread.iter("TextFrame")}

    heads = framed("MasterSpread") - framed("Spread")
    return [root for root in parts("Story") if not any(story.get("Self") in heads for story in root.iter("Story"))]


def _pieces(element: Element, notes: list[Element]) -> Iterator[str]:
    name = local_name(element)
    if name == "Content":
        yield element.text or ""
    elif name in ("Footnote", "Table"):  # anchored in the middle of a sentence
        notes.append(element)
        notes += element.iterdescendants("Footnote", "Table")
    elif name not in _SKIPPED and element.get("ChangeType") != "DeletedText":
        for child in element:
            yield from _pieces(child, notes)
        if name in ("Br", "ParagraphStyleRange", "Story"):
            yield _PARAGRAPH_END


FORMAT = Format(read, (".idml", ".icml"), lambda file: file.package == "idml")
