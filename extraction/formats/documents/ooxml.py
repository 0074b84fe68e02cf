"""What Word's and PowerPoint's files have in common: parts that name each other, and the text of drawings."""

from collections.abc import Iterator

from extraction.formats.containers.archives import Archive
from extraction.formats.containers.xml import Element, local_name, parse_xml
from extraction.formats.documents.base import damaged
from extraction.formats.text.characters import on_one_line

_NOT_PROSE = ("sldNum", "dt", "ftr", "hdr", "sldImg")  # placeholders for a slide's number, date, foot and head


def part(archive: Archive, name: str) -> Element:
    """The root element of the part with this name. Raises InputError if it is missing."""
    if name not in archive.names:
        raise damaged()
    return parse_xml(archive.read(name))


def related(archive: Archive, name: str, *kinds: str) -> list[str]:
    """The parts of these kinds, such as "footnotes", that a part refers to."""
    return [one.target for one in archive.relationships(name) if one.kind in kinds and one.target in archive.names]


def illustrations(archive: Archive, name: str) -> Iterator[str]:
    """The paragraphs of a part's SmartArt and charts."""
    for target in related(archive, name, "diagramData", "chart"):
        yield from drawing_paragraphs(part(archive, target))


def drawing_paragraphs(element: Element) -> Iterator[str]:
    """The paragraphs of a slide or drawing, without its number, date, head and foot."""
    name = local_name(element)
    if name == "p":
        runs = element.iterchildren("{*}r", "{*}br")
        yield on_one_line("".join("\n" if local_name(run) == "br" else run.findtext("{*}t") or "" for run in runs))
        return
    placeholder = element.find("{*}nvSpPr/{*}nvPr/{*}ph") if name == "sp" else None
    if name != "Fallback" and (placeholder is None or placeholder.get("type") not in _NOT_PROSE):
        for child in element:
            yield from drawing_paragraphs(child)
