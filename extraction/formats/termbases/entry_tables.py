"""Entries as the rows of a table that loses nothing: one row for each pair of an entry's terms."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from typing import TypeVar

from extraction.formats.containers.tables import Row, Table
from extraction.formats.termbases.entries import Entry, EntryTerm
from extraction.languages.pair import LanguagePair

STAMP_HEADING = "entry version"
STAMP = re.compile("v[0-9a-f]{24}")  # the letter keeps a spreadsheet from taking it for a number

_MOST_PAIRS = 400  # of one entry
_OF_ENTRY = {"subject field": "subject", "definition": "definition", "note": "note"}
_OF_TERM = ("status", "part of speech", "gender", "term type", "context", "context source", "note")
_CONTINUED = re.compile(r"(.+) \(continued \d+\)")
_LONGEST_CELL = 32_767  # in Excel, which counts an emoji or a rare kanji as two characters
_PIECE = 16_000
_SEAM = "…"  # on both sides of a cut, where a reader would otherwise trim a space

Cells = dict[str, str]  # a row's filled cells, by heading
Item = TypeVar("Item")


def pairs_of(sources: Sequence[Item], targets: Sequence[Item]) -> list[tuple[Item, Item]]:
    """Each source with each target. Where that would be too many pairs, each with only the first of the other side."""
    if len(sources) * len(targets) <= _MOST_PAIRS:
        return list(product(sources, targets))
    return [*product(sources[:1], targets), *product(sources[1:], targets[:1])]


def rows_of(entry: Entry, group: str, languages: Sequence[str]) -> Iterator[Cells]:
    """An entry's rows: one for each pair of its source and target terms. Other languages' terms stand one a row.

    `group` is the id that these rows share with no others. `languages` are the source and, if any, the target.
    """
    shared = {"entry": group, "identifier": entry.identifier}
    shared |= {heading: getattr(entry, name) for heading, name in _OF_ENTRY.items()}
    shared |= {f"definition ({tag})": text for tag, text in entry.definitions.items()}
    shared |= {f"field: {name}": value for name, value in entry.fields.items()}
    for tag, fields in entry.language_fields.items():
        shared |= {f"language field ({tag}): {name}": value for name, value in fields.items()}
    sides = [entry.terms_in(code) or [EntryTerm(code, "")] for code in languages]
    pairs: Sequence[Sequence[EntryTerm]] = pairs_of(*sides) if len(sides) == 2 else list(product(*sides))
    others = [entry.terms_in(code) for code in dict.fromkeys(t.language for t in entry.terms) if code not in languages]
    for number in range(max([len(pairs), *map(len, others)])):
        row = dict(shared)
        for term in pairs[number % len(pairs)]:
            row |= _cells_of(term, term.language)
        for term in (terms[number] for terms in others if number < len(terms)):
            row |= _cells_of(term, f"term ({term.language})")
        yield {heading: cell for heading, cell in row.items() if cell}


def _cells_of(term: EntryTerm, heading: str) -> Cells:
    cells = {heading: term.text, f"variety ({term.language})": term.variety}
    cells |= {f"{name} ({term.language})": getattr(term, name.replace(" ", "_")) for name in _OF_TERM}
    return cells | {f"field ({term.language}): {name}": value for name, value in term.fields.items()}


def header(rows: Iterable[Cells], languages: Sequence[str]) -> list[str]:
    """The columns that every export has, and then those that some row needs."""
    by_language = [f"{name} ({code})" for name in (*_OF_TERM, "definition") for code in languages]
    headings = dict.fromkeys([*languages, "entry", *_OF_ENTRY, *by_language])
    for row in rows:
        headings |= dict.fromkeys(row)
    return list(headings)


def fitted_to_excel(row: Cells) -> Cells:
    """The same row, with the rest of each cell that is too long for Excel in further columns."""
    fitted = {}
    for heading, cell in row.items():
        if len(cell) <= _PIECE or len(cell.encode("utf-16-le")) <= 2 * _LONGEST_CELL:
            fitted[heading] = cell
            continue
        pieces = [cell[start : start + _PIECE] for start in range(0, len(cell), _PIECE)]
        for number, piece in enumerate(pieces):
            marked = _SEAM * (number > 0) + piece + _SEAM * (number < len(pieces) - 1)
            fitted[f"{heading} (continued {number})" if number else heading] = marked
    return fitted


def is_own_header(cells: list[str], languages: LanguagePair) -> bool:
    """Whether a row is the header of Bilex's export."""
    is_stamped = {"entry", STAMP_HEADING} <= set(map(str.lower, cells))  # a user may have capitalised the headings
    return is_stamped or cells[2:6] == ["entry", *_OF_ENTRY] or {*languages, "entry"} <= set(cells)


def paired_languages(headings: Sequence[str]) -> list[str]:
    """The source and target language of Bilex's export with this header. Only they have a bare code as heading."""
    lowered = [heading.lower() for heading in headings]
    return [code for code in lowered if f"status ({code})" in lowered or re.fullmatch("[a-z]{2}", code)][:2]


def rejoined(table: Table, heading: Row) -> Table:
    """The table with the cells whole again that `fitted_to_excel` divided."""
    starts = {}
    for place, text in enumerate(heading.cells):
        if (continued := _CONTINUED.fullmatch(text)) and continued[1] in heading.cells:
            starts[place] = heading.cells.index(continued[1])
    rows = []
    for line, cells in table.rows if starts else ():
        cells = cells + [""] * (len(heading.cells) - len(cells))
        for place, start in starts.items():
            if cells[place] and line > heading.line:
                cells[start] = cells[start].removesuffix(_SEAM) + cells[place].removeprefix(_SEAM)
            cells[place] = ""
        rows.append(Row(line, cells))
    return Table(rows) if starts else table
