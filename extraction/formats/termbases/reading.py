"""A termbase or glossary of any format, as entries."""

from collections.abc import Collection, Sequence
from functools import cache
from itertools import chain

from extraction.formats import limits
from extraction.formats.containers.xml import local_name, looks_like_xml, parse_xml
from extraction.formats.glossaries.rows import headed_languages, read_glossary
from extraction.formats.termbases.entries import Termbase
from extraction.formats.termbases.language_tags import UNDETERMINED
from extraction.formats.termbases.skos import looks_like_turtle, read_skos
from extraction.formats.termbases.tbx import check_entry_count, read_tbx
from extraction.languages import language_coded
from extraction.languages.pair import LanguagePair
from extraction.messages import about_file


def read_termbase(name: str, data: bytes, languages: LanguagePair, columns: tuple[int, int] | None = None) -> Termbase:
    """The file's entries, in all of its languages. `columns` overrides the choice of a table's source and target."""
    with about_file(name):
        return with_codes_of(languages, read_concepts(name, data) or read_glossary(data, languages, columns))


def read_in_any_pair(
    name: str, data: bytes, likely: Sequence[str], columns: tuple[int, int] | None = None
) -> tuple[Termbase, LanguagePair]:
    """The same, with the pair that it was read in: two of its own languages, the `likely` ones first.

    A table that does not name its languages is read as the first two likely ones.
    """
    with about_file(name):
        termbase = read_concepts(name, data)
        if termbase is None:
            termbase = read_glossary(data, _pair_among(headed_languages(data, likely), likely), columns)
        with_codes_of(likely, termbase)
    return termbase, _pair_among([term.language for entry in termbase.entries for term in entry.terms], likely)


def _pair_among(found: Sequence[str], likely: Sequence[str]) -> LanguagePair:
    present = dict.fromkeys(found)
    ranked = dict.fromkeys([*(code for code in likely if code in present), *present, *likely])
    return LanguagePair(*[*ranked, UNDETERMINED, UNDETERMINED][:2])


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
