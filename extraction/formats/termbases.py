"""A termbase or glossary of any format, as entries."""

from extraction.formats import limits
from extraction.formats.entries import Termbase
from extraction.formats.glossaries import read_glossary
from extraction.formats.skos import looks_like_turtle, read_skos
from extraction.formats.tbx import check_entry_count, read_tbx
from extraction.formats.xml import local_name, looks_like_xml, parse_xml
from extraction.messages import about_file


def read_termbase(
    name: str, data: bytes, languages: tuple[str, str], columns: tuple[int, int] | None = None
) -> Termbase:
    """All of the file, in all of its languages. `columns` overrides the choice of a table's source and target."""
    with about_file(name):
        return read_concepts(name, data) or read_glossary(data, languages, columns)


def read_concepts(name: str, data: bytes) -> Termbase | None:
    """The same for TBX, MultiTerm XML and SKOS. None for any other file, which may be a table."""
    limits.check_file(data)
    if looks_like_turtle(name, data):
        return read_skos(data)
    if not looks_like_xml(data) and not name.lower().endswith(".tbx"):
        return None
    check_entry_count(data)
    root = parse_xml(data)
    return read_skos(data) if local_name(root) == "RDF" else read_tbx(root)
