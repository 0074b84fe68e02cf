"""Whatever an entry holds, each export that claims to be whole gives it back."""

import csv
import io
import random

import pytest
from lxml import etree

from extraction.formats.containers.tables import guard_formula
from extraction.formats.termbases import entry_tables
from extraction.formats.termbases.entries import PICKLISTS, Entry, EntryTerm
from extraction.formats.termbases.reading import read_termbase
from extraction.formats.termbases.tbx_export import write_tbx
from extraction.languages.pair import LanguagePair

LANGUAGES = LanguagePair("fr", "ja")
TAGS = ["fr", "fr-CA", "ja", "de", "no", "zh-Hant-TW", "fil"]
WORDS = ["a", "é b", "<&>", "語]]>", "a; b, c", "=1", "'=1", '"a"', "a|b"]
# Values that a reader or a writer might take for a date, a link or a status.
TELLING = ["2024-03-04, Ana", "2024-13-45", "Plan <https://example.org/a?b=1>", "<b 1>", "see <a>", "<http://%>"]
NAMES = "source projectSubset xGraphic crossReference origination geographicalUsage status note id de".split()
NAMES += ["definition source", "definition", "Product line", "a (fr): b"]


def samples():
    """Lists of up to three entries, with anything in them."""
    chance = random.Random(0)

    def text(*more):
        return "\n".join(chance.sample([*WORDS, *TELLING, *more], chance.randint(1, 2)))

    def maybe():
        return chance.choice(["", text("forbidden")])

    def by(keys, make, least=0):
        return {key: make() for key in chance.sample(keys, chance.randint(least, 2))}

    def term(tag, word):
        made = EntryTerm.tagged(tag, word)
        for name, choices in PICKLISTS.items():
            setattr(made, name, chance.choice(("", *choices)))
        made.context, made.context_source, made.note, made.fields = maybe(), maybe(), maybe(), by(NAMES, text)
        return made

    def entry():
        spellings = dict.fromkeys((chance.choice(TAGS), chance.choice(WORDS)) for _ in range(chance.randint(1, 5)))
        return Entry(
            [term(*spelling) for spelling in spellings],
            identifier=chance.choice(["a", "a", "_7", "7", "https://example.org/1"]),
            subject=maybe(),
            definition=maybe(),
            definitions=by(TAGS, text),
            note=maybe(),
            fields=by(NAMES, text),
            language_fields=by(TAGS, lambda: by(NAMES, text, least=1)),
        )

    return [[entry() for _ in range(chance.randint(1, 3))] for _ in range(80)]


def in_order(entries):
    for entry in entries:
        entry.terms.sort(key=lambda term: (term.tag, term.text))
    return entries


def tbx(entries, edition=2019):
    return "".join(write_tbx(entries, "A <title>", LANGUAGES, edition, {one.identifier for one in entries})).encode()


@pytest.mark.parametrize("edition", [2019, 2008])
def test_tbx(edition):
    for entries in samples():
        termbase = read_termbase("a.tbx", tbx(entries, edition), LANGUAGES)
        assert (in_order(termbase.entries), termbase.not_kept) == (in_order(entries), [])


def test_tbx_passes_the_schema(public_tbx):
    schema = etree.RelaxNG(file=str(public_tbx / "TBXcoreStructV03_TBX-Basic_integrated.rng"))
    for entries in samples():
        assert schema.validate(etree.fromstring(tbx(entries))), schema.error_log


@pytest.mark.parametrize("separator", ",;")
def test_tables(separator):
    for entries in samples():
        rows = [row for number, one in enumerate(entries) for row in entry_tables.rows_of(one, f"c{number}", LANGUAGES)]
        header, text = entry_tables.header(rows, LANGUAGES), io.StringIO()
        table = [header, *([row.get(heading, "") for heading in header] for row in rows)]
        csv.writer(text, delimiter=separator).writerows(map(guard_formula, row) for row in table)
        assert in_order(read_termbase("a.csv", text.getvalue().encode(), LANGUAGES).entries) == in_order(entries)
