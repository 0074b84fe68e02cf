"""A table of terms, with what each of its columns holds."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from extraction.formats.containers.tables import Row, Table
from extraction.formats.glossaries.columns import HEADER_WITHIN, Columns, find_columns, holds_terms
from extraction.formats.glossaries.headings import Column, Holds, column_headed, is_term_heading, relate
from extraction.formats.termbases.categories import category_of
from extraction.formats.termbases.entry_tables import is_own_header, rejoined
from extraction.formats.termbases.language_tags import language_tag, words_of
from extraction.languages.pair import LanguagePair
from extraction.messages import InputError, Message

Places = tuple[int, int]  # of the source and the target column, from 0

_SAMPLE_ROWS = 200
_PREVIEW_ROWS = 8
_PREVIEW_COLUMNS = 200
_CODE = re.compile(r"[A-Za-z]{2}(?:[-_][A-Za-z]{2,4})?")


@dataclass
class Sheet:
    """A table of terms: its rows, and what each column holds."""

    table: Table  # as found
    rows: list[Row]  # those that hold entries
    columns: list[Column]
    places: Places | None = None  # unless the languages change from row to row
    has_header: bool = True
    own_headings: Sequence[str] = ()  # if it is Bilex's export
    one_term_a_cell: bool = False
    one_concept_a_row: bool = False
    has_marks: bool = False  # such as {m}, <abbreviation> and [note] on its terms

    @property
    def is_own(self) -> bool:
        """Whether it is Bilex's export."""
        return bool(self.own_headings)

    def preview(self) -> list[list[str]]:
        """The table's first rows as found, equally wide, with long cells cut short."""
        rows = self.table.rows
        width = min(max(len(row.cells) for row in rows[:_SAMPLE_ROWS]), _PREVIEW_COLUMNS)
        return [[cell[:80] for cell in (row.cells + [""] * width)[:width]] for row in rows[:_PREVIEW_ROWS]]


def sheets_of(tables: list[Table], languages: LanguagePair, chosen: Places | None) -> tuple[list[Sheet], list[Message]]:
    """The tables that hold terms, and a message for each that does not."""
    numbered = {number: table for number, table in enumerate(tables, 1) if table.rows}
    sheets, errors = {}, {}
    for number, table in numbered.items():
        try:
            sheets[number] = sheet_of(table, languages, chosen)
        except InputError as error:
            errors[number] = error
    if not sheets:
        raise errors[max(errors, key=lambda number: len(numbered[number].rows))]
    main = max(sheets.values(), key=lambda sheet: (sheet.has_header, len(sheet.rows)))
    read = {number: one for number, one in sheets.items() if one is main or _seems_terms(one, languages)}
    unread = [number for number in numbered if number not in read]
    return list(read.values()), [
        Message("Sheet {sheet} was not read: it is no table of terms.", sheet=n) for n in unread
    ]


def _seems_terms(sheet: Sheet, languages: LanguagePair) -> bool:
    """Whether a sheet holds terms. Workbooks also have sheets of instructions and of authors."""
    if sheet.has_header or not sheet.places:
        return True
    sides = ([row.cells[place] for row in sheet.rows if place < len(row.cells)] for place in sheet.places)
    return all(map(holds_terms, sides, languages))


def sheet_of(table: Table, languages: LanguagePair, chosen: Places | None) -> Sheet:
    """The table as a sheet, by its header if that names the languages, or else by what the columns hold.

    `chosen` overrides both. Raises InputError if the table has no two columns of terms.
    """
    if chosen and (chosen[0] == chosen[1] or min(chosen) < 0 or max(chosen) >= max(len(r.cells) for r in table.rows)):
        raise InputError("Choose two different columns of the table.")
    # A first row that ends in "en, fr" would pass for a header, if the other rows did not do the same.
    sheet = None if is_own_header(table.rows[0].cells, languages) else _by_codes_in_rows(table)
    if not sheet or len(sheet.rows) < len(table.rows):
        headed = _by_header(table, languages)
        if headed and (not sheet or (headed.rows and headed.rows[0].line <= sheet.rows[0].line)):
            sheet = headed
    if not sheet or (chosen and chosen != sheet.places):
        sheet = _by_content(table, languages, chosen)
    if not sheet.rows:
        raise InputError("It has a header, but no rows below it.")
    relate(sheet.columns, sheet.rows)
    return sheet


def _below(table: Table, header: Row | None, has_comments: bool = True) -> list[Row]:
    rows = [row for row in table.rows if not header or (row.line > header.line and row.cells != header.cells)]
    return [row for row in rows if not row.cells[0].startswith("# ")] if has_comments else rows


def columns_under(headings: list[str], rows: list[Row]) -> list[Column]:
    """A column for each heading, and an unnamed one for each further cell of the widest row."""
    width = max((len(row.cells) for row in rows), default=0)
    return [column_headed(place, text) for place, text in enumerate(headings + [""] * (width - len(headings)))]


def _by_header(table: Table, languages: LanguagePair) -> Sheet | None:
    for header in table.rows[:HEADER_WITHIN]:
        if is_own := is_own_header(header.cells, languages):
            table = rejoined(table, header)
            header = next(row for row in table.rows if row.line == header.line)
        columns = columns_under(header.cells, [])
        is_named = _places_of(columns, languages) is not None
        if not (is_own or is_named or _takes_languages_from_rows(columns, table, header, languages)):
            continue
        rows = _below(table, header, has_comments=not is_own)
        columns += columns_under([], rows)[len(columns) :]
        by_row = any(column.holds is Holds.LANGUAGE and column.about is not None for column in columns)
        _demote_sources(columns)
        places, own_headings = _places_of(columns, languages), header.cells if is_own else ()
        return Sheet(table, rows, columns, places, own_headings=own_headings, one_term_a_cell=is_own or by_row)
    return None


def _places_of(columns: list[Column], languages: LanguagePair) -> Places | None:
    terms = [column for column in reversed(columns) if column.holds is Holds.TERMS]
    if any(column.holds is Holds.LANGUAGE and column.about is not None for column in columns):
        return None
    places = {column.tag.partition("-")[0]: column.place for column in terms}
    return (places[languages.source], places[languages.target]) if set(languages) <= set(places) else None


def _demote_sources(columns: list[Column]) -> None:
    """Makes a column such as "Source (en)" a field if another holds the terms. It then says where they were found."""
    terms = [column for column in columns if column.holds is Holds.TERMS]
    sources = [column for column in terms if column.tag and words_of(column.name) in (["source"], ["quelle"])]
    for column in sources:
        if any(other.tag == column.tag and other not in sources for other in terms):
            column.holds = Holds.FIELD


def _takes_languages_from_rows(columns: list[Column], table: Table, header: Row, languages: LanguagePair) -> bool:
    """Recognises, and fills in `columns` for, the headers "source, target, tgt_lng" and "id, language, term"."""
    candidates = [column for column in columns if column.holds is Holds.LANGUAGE]
    rows = [row for row in table.rows[:_SAMPLE_ROWS] if row.line > header.line] if candidates else []
    codes = [column for column in candidates if _tags_in(rows, column.place)]
    terms = [one for one in columns if one.holds is Holds.FIELD and not one.tag and is_term_heading(one.name)]
    terms = [column for column in terms if not category_of(column.name)]
    sides = [column for column in terms if _side(column.name)]
    if len(codes) == 1 and not _side(codes[0].name) and len({_side(column.name) for column in sides}) < 2:
        terms = [column for column in terms if column not in sides]
        if not terms or not any(category_of(column.name) == "identifier" for column in columns):
            return False
        terms[0].holds = Holds.TERMS
        for column in columns:
            if column is not terms[0] and not _is_of_the_concept(column.name):
                column.about = terms[0].place
        return True
    if not codes or len(terms) < 2:
        return False
    source = next((column for column in terms if _side(column.name) == "source"), terms[0])
    others = [column for column in terms if column is not source]
    target = next((column for column in others if _side(column.name) == "target"), others[0])
    for column in codes:
        column.about = source.place if _side(column.name) == "source" else target.place
    # A row that names no language has the project's, in the direction that the other rows have.
    named = {tag for column in codes if column.about == target.place for tag in _tags_in(rows, column.place)}
    is_reversed = languages.source in named and languages.target not in named
    source.tag, target.tag = languages[::-1] if is_reversed else languages
    source.holds = target.holds = Holds.TERMS
    return True


def _side(name: str) -> str:
    key = "".join(words_of(name))
    if key.startswith(("source", "src")):
        return "source"
    return "target" if key.startswith(("target", "tgt", "trg", "translation", "cible")) else ""


def _is_of_the_concept(name: str) -> bool:
    return category_of(name) in ("identifier", "subject") or words_of(name)[:1] in (["e"], ["entry"], ["concept"])


def _tags_in(rows: list[Row], place: int) -> set[str]:
    """The languages in a column, or none if it mostly holds something else."""
    tags = [language_tag(row.cells[place]) for row in rows if place < len(row.cells) and row.cells[place]]
    return {tag.partition("-")[0] for tag in tags if tag} if tags.count("") < 0.5 * len(tags) else set()


def _by_codes_in_rows(table: Table) -> Sheet | None:
    """The table as a sheet if each row ends with the codes of its two languages, as DeepL's do; or None."""
    rows = _below(table, None)
    wide = [row for row in rows[:_SAMPLE_ROWS] if sum(map(bool, row.cells)) >= 4]
    counts = Counter(place for row in wide for place, cell in enumerate(row.cells) if _is_code(cell))
    codes = sorted(place for place, count in counts.items() if count > 0.7 * len(wide))
    coded = [row for row in wide if all(place < len(row.cells) and _is_code(row.cells[place]) for place in codes)]
    if len(codes) != 2 or len(coded) <= 0.5 * len(rows[:_SAMPLE_ROWS]):
        return None
    first = coded[0]
    rows = [row for row in rows if row.line >= first.line]
    terms = [place for place, cell in enumerate(first.cells) if place not in codes and any(map(str.isalpha, cell))]
    if len(terms) < 2:
        return None
    columns = columns_under([], rows)
    for place, code in zip(terms, codes, strict=False):
        columns[place] = Column(place, tag=language_tag(first.cells[code]), holds=Holds.TERMS)
        columns[code] = Column(code, "language", holds=Holds.LANGUAGE, about=place)
    return Sheet(table, rows, columns, one_term_a_cell=True)


def _is_code(cell: str) -> bool:
    """Whether a cell is a language's code. "no" is far likelier to be an answer than Norwegian."""
    return bool(_CODE.fullmatch(cell)) and cell.lower() != "no" and bool(language_tag(cell))


def _by_content(table: Table, languages: LanguagePair, chosen: Places | None) -> Sheet:
    clear = [row for row in table.rows if len(row.cells) == 2] if table.by_spaces else table.rows
    try:
        found = find_columns(clear, languages)
    except InputError:
        if not chosen:
            raise
        found = Columns(*chosen, None)
    places = chosen or (found.source, found.target)
    rows = _below(table, found.header)
    columns = columns_under(found.header.cells if found.header else [], table.rows)
    for column in columns:
        if column.holds is Holds.TERMS and column.tag.partition("-")[0] in languages and column.place not in places:
            column.holds = Holds.FIELD
    for place, code in zip(places, languages, strict=True):
        tag = columns[place].tag
        columns[place] = Column(place, tag=tag if tag.partition("-")[0] == code else code, holds=Holds.TERMS)
    return Sheet(table, rows, columns, places, has_header=bool(found.header))
