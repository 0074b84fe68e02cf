"""Termbase entries as table rows and back: one row for each pair of an entry's terms."""

import re
from collections.abc import Iterator
from itertools import product

from extraction.formats.dictionaries import choose_columns, one_sided, preview_of
from extraction.formats.entries import Entry, EntryTerm, Termbase, joined
from extraction.formats.tables import guard_formula, read_table
from extraction.languages import language_named

_OF_TERM = ("status", "part of speech", "gender", "term type", "context", "context source", "note")
_OF_ENTRY = {"entry": "identifier", "subject field": "subject", "definition": "definition", "note": "note"}
_ALSO_CALLED = {
    "id": "entry", "subject": "subject field", "domain": "subject field", "domaine": "subject field",
    "définition": "definition", "notes": "note", "comment": "note", "commentaire": "note", "remarque": "note",
    "statut": "status", "pos": "part of speech", "genre": "gender", "contexte": "context",
}  # fmt: skip


def header(source: str, target: str) -> list[str]:
    by_language = [f"{name} ({code})" for name in (*_OF_TERM, "definition") for code in (source, target)]
    return [source, target, *_OF_ENTRY, *by_language]


def rows_of(entry: Entry, source: str, target: str) -> Iterator[list[str]]:
    sides = (
        [term for term in entry.terms if term.language == code] or [EntryTerm(code, "")] for code in (source, target)
    )
    for pair in product(*sides):
        yield [
            *(term.text for term in pair),
            *(getattr(entry, name) for name in _OF_ENTRY.values()),
            *(getattr(term, name.replace(" ", "_")) for name in _OF_TERM for term in pair),
            *(entry.definitions.get(code, "") for code in (source, target)),
        ]


def read_entry_table(data: bytes, source: str, target: str, chosen: tuple[int, int] | None = None) -> Termbase:
    """Our own exports come back whole. Any other table gives its pairs, and the columns whose headings we know."""
    table = read_table(data, (source, target))
    first = table.rows[0]
    if {source, target, "entry"} <= set(first.cells) and not chosen:
        places, heading, is_ours = (first.cells.index(source), first.cells.index(target)), first, True
    else:
        columns = choose_columns(table, source, target, chosen)
        places, heading, is_ours = (
            (columns.source, columns.target),
            columns.header or first._replace(line=0, cells=[]),
            False,
        )
    fields = {place: _field(label) for place, label in enumerate(heading.cells) if place not in places}
    termbase = Termbase([], preview=preview_of(table.rows), columns=places)
    identified: dict[str, Entry] = {}
    for line, cells in (row for row in table.rows if row.line > heading.line):
        cells = cells + [""] * (max(*places, len(heading.cells)) + 1 - len(cells))
        terms = [
            EntryTerm(code, text)
            for code, place in zip((source, target), places, strict=True)
            for text in _texts(cells[place], is_ours)
        ]
        if len({term.language for term in terms}) < 2 - is_ours or (table.by_spaces and any(cells[2:])):
            termbase.skipped.append(one_sided(line))
            continue
        identifier = next((cells[place] for place, field in fields.items() if field == ("entry", None)), "")
        entry = identified.get(identifier) or Entry(line=line)
        if not entry.terms:
            termbase.entries.append(entry)
            identified.update({identifier: entry} if identifier else {})
        entry.terms += terms
        for place, (name, code) in fields.items():
            _describe(entry, terms, name, code, cells[place])
    return termbase


def _texts(cell: str, is_ours: bool) -> list[str]:
    is_whole = is_ours or guard_formula(cell) != cell
    return [text.strip() for text in ([cell] if is_whole else re.split(r"[;|\n]", cell)) if text.strip()]


def _field(label: str) -> tuple[str, str | None]:
    code = language_named(label)
    name = " ".join(word for word in re.findall(r"[^\W\d_]+", label.lower()) if not code or not language_named(word))
    return _ALSO_CALLED.get(name, name), code


def _describe(entry: Entry, terms: list[EntryTerm], name: str, code: str | None, value: str) -> None:
    if code and name == "definition":
        entry.definitions[code] = joined(entry.definitions.get(code, ""), value)
    elif not code and name in _OF_ENTRY:
        setattr(entry, _OF_ENTRY[name], joined(getattr(entry, _OF_ENTRY[name]), value))
    elif name in _OF_TERM:
        # Without a language, a status is both terms' and anything else is the source term's.
        for term in terms:
            if term.language == (code or terms[0].language) or (not code and name == "status"):
                term.describe(name.replace(" ", "_"), value)
