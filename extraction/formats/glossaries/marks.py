"""A term list that comes back with a client's marks."""

import re
from typing import NamedTuple

from extraction.formats.containers.tables import Row, read_tables
from extraction.formats.glossaries.dictionaries import LONGEST_TERM
from extraction.messages import InputError, Message, about_file
from extraction.spelling import search_key, squash

# How the three headings start, in either language of the interface. Clients move columns, and add their own.
_TERM, _MARK, _COMMENT = map(re.compile, (r"terme?s?\b", r"(keep|garder)\b", r"(comment|commentaire)s?\b"))
_ROWS_ABOVE_THE_HEADINGS = 10
# A cross in the column ticks it, as on a form.
_YES = {*"yes y true 1 x + ok keep oui o vrai garder ja j si sí sì sim tak ano da да はい ✓ ✔ ☑ ✅ ○".split()}
_NO = {*"no n false 0 - – drop non faux nein nee nej não nie ne нет いいえ ✗ ✘ ❌".split()}


class Mark(NamedTuple):
    """What a client says of one term."""

    term: str
    is_term: bool | None  # None if the row only has a comment
    comment: str


def read_marks(name: str, data: bytes, language: str) -> tuple[list[Mark], list[Message]]:
    """The rows that have a mark or a comment, and a message for each that cannot be understood."""
    marks: list[Mark] = []
    problems: list[Message] = []
    with about_file(name):
        sheets = [cells for table in read_tables(data, [language]) if (cells := _under_headings(table.rows))]
        if not sheets:
            raise InputError("It has no rows under the headings “Term” and “Keep?”. Mark the list that Bilex gives.")
        for line, (term, mark, comment) in (row for rows in sheets for row in rows):
            term, word = " ".join(term.split()), mark.casefold().strip(" .!\ufe0f")
            is_term = True if word in _YES else False if word in _NO else None
            if not (mark or comment):
                continue
            if not squash(term) or len(term) > LONGEST_TERM:
                problems.append(Message("Line {line} has a mark or a comment, but no term.", file=name, line=line))
                continue
            if mark and is_term is None:
                problem = Message("Line {line}: “{mark}” is neither yes nor no.", file=name, line=line, mark=mark[:50])
                problems.append(problem)
            if comment or is_term is not None:
                marks.append(Mark(term, is_term, comment))
        if not marks and not problems:
            raise InputError("No row is marked. Write yes or no in the column “Keep?”.")
    return marks, problems


def _under_headings(rows: list[Row]) -> list[Row]:
    """Each row as its term, mark and comment. Nothing if the table lacks the first two headings."""
    for place, row in enumerate(rows[:_ROWS_ABOVE_THE_HEADINGS]):
        columns = [_column(row, heading) for heading in (_TERM, _MARK, _COMMENT)]
        if None not in columns[:2]:
            return [Row(line, [_cell(cells, column) for column in columns]) for line, cells in rows[place + 1 :]]
    return []


def _column(row: Row, heading: re.Pattern[str]) -> int | None:
    return next((column for column, cell in enumerate(row.cells) if heading.match(search_key(cell))), None)


def _cell(cells: list[str], column: int | None) -> str:
    return cells[column] if column is not None and column < len(cells) else ""
