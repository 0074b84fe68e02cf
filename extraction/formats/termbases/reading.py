"""A termbase or glossary of any format, as entries."""

from collections.abc import Collection
from functools import cache
from itertools import chain

from extraction.formats import limits
from extraction.formats.containers.xml import local_name, looks_like_xml, parse_xml
from extraction.formats.glossaries.rows import read_glossary
from extraction.formats.termbases.entries import Termbase
from extraction.formats.termbases.skos import looks_like_turtle, read_skos
from extraction.formats.termbases.tbx import check_entry_count, read_tbx
from extraction.languages import language_coded
from extraction.languages.pair import LanguagePair
from extraction.messages import about_file


def read_termbase(name: str, data: bytes, languages: LanguagePair, columns: tuple[int, int] | None = None) -> Termbase:
    """The file's entries, in all of its languages. `columns` overrides the choice of a table's source and target."""
    with about_file(name):
        return with_codes_of(languages, read_concepts(name, data) or read_glossary(data, languages, columns))


def with_codes_of(languages: Collection[str | None], termbase: Termbase) -> Termbase:
    """The termbase, changed to use Bilex's codes for these languages, such as "nb" for Norwegian's "no"."""

    @cache
    def recoded(tag: str) -> str:
        code, hyphen, region = tag.partition("-")
        own = language_coded(code)
        return own + hyphen + region if own and own in languages else tag

    for entry in chain(termbase.entries, *(gathered.rows for gathered in termbase.rows if len(gathered.rows) > 1)):
        for term in entry.terms:
            term.language, term.variety = recoded(term.language), recoded(term.variety)
        entry.definitions = {recoded(tag): text for tag, text in entry.definitions.items()}
        entry.language_fields = {recoded(tag): fields for tag, fields in entry.language_fields.items()}
    return termbase


def read_concepts(name: str, data: bytes) -> Termbase | None:
    """The entries of a TBX, MultiTerm XML or SKOS file. None for any other file, which may be a table."""
    limits.check_file(data)
    if looks_like_turtle(name, data):
        return read_skos(data)
    if not looks_like_xml(data) and not name.lower().endswith(".tbx"):
        return None
    check_entry_count(data)
    root = parse_xml(data)
    return read_skos(data) if local_name(root) == "RDF" else read_tbx(root)
