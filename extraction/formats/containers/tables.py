"""Rows of text out of delimited files and spreadsheets. Cells stay text: "null" and "true" are words."""

import csv
import io
import re
from collections.abc import Collection, Iterator
from itertools import islice
from typing import NamedTuple

from extraction.formats import limits
from extraction.formats.containers.archives import Archive, is_zip
from extraction.formats.containers.office import open_document, open_text
from extraction.formats.containers.xml import Element, local_name
from extraction.formats.text.decoding import decode
from extraction.messages import InputError

_DELIMITERS = "\t;|,"
_LOOSE_SEPARATORS = (r"\s+(?:=>|->|→|::|[-–—])\s+|\s*=\s*", r"\s*:\s+|(?<=\w):(?=\w)", r" {2,}", r"\s+")
_SAMPLE_LINES = 500
_MOST_REPEATS = 200  # of one cell of an ODS file, which fills each row to its end with a blank one
_CELLS_PER_ENTRY = 10  # a sheet's area counts against the limit on entries at this rate
_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")

csv.field_size_limit(1 << 30)  # the limit on files is the only one on cells


class Row(NamedTuple):
    """A row's cells, and the line of the file that it starts on, from 1."""

    line: int
    cells: list[str]


class Table(NamedTuple):
    """The filled rows of one sheet or delimited file."""

    rows: list[Row]  # none is empty
    by_spaces: bool = False  # a row of three words or more is then ambiguous


def guard_formula(cell: str) -> str:
    """The cell, with an apostrophe before it if a spreadsheet would run it. Reading a delimited file removes that."""
    return "'" + cell if _FORMULA.match(cell) else cell


def read_table(data: bytes, languages: Collection[str], one_column: bool = False) -> Table:
    """The file's longest table. With `one_column`, a line may be a single phrase, so spaces separate nothing."""
    return max(read_tables(data, languages, one_column), key=lambda table: len(table.rows))


def read_tables(data: bytes, languages: Collection[str], one_column: bool = False) -> list[Table]:
    """A table for each sheet of a workbook, or one for a text file. At least one has rows."""
    if is_zip(data):
        limits.check_file(data)
        archive = Archive(data)
        if archive.kind not in ("xlsx", "ods"):
            raise InputError("This kind of file is not read as a table. Save it as XLSX, ODS or CSV.")
        tables = [Table(rows) for rows in read_sheets(archive, data)]
        limits.check_entries(sum(len(table.rows) for table in tables))
    else:
        tables = [delimited(table_text(data, languages), one_column)]
    if not any(table.rows for table in tables):
        raise InputError("It is empty: it holds no words.")
    return tables


def table_text(data: bytes, languages: Collection[str]) -> str:
    """The text of a file that is no workbook, with "\\n" for every line end."""
    limits.check_file(data)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("This is an old or locked Excel file. Save it as XLSX without a password.")
    limits.check_entries(max(data.count(b"\n"), data.count(b"\r")))
    return re.sub("\r\n?", "\n", decode(data, languages)).lstrip("\ufeff")


def read_sheets(archive: Archive, data: bytes) -> list[list[Row]]:
    """The filled rows of each sheet of an XLSX or ODS file."""
    sheets = _open_sheets(archive) if archive.kind == "ods" else _excel_sheets(archive, data)
    return [_filled(sheet) for sheet in sheets]


def delimited_sentences(text: str) -> list[Row]:
    """The filled rows of a delimited file whose cells are sentences, so that spaces and dashes separate nothing."""
    text = re.sub("\r\n?", "\n", text).lstrip("\ufeff")
    limits.check_entries(text.count("\n"))
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    tabbed = sum("\t" in line for _, line in lines)
    if tabbed == len(lines):
        # Each line is a row. A quotation that runs over several sentences must not make one cell of them.
        return _filled(Row(number, _split_line(line, "\t")) for number, line in lines)
    if tabbed > 0.3 * len(lines):  # an untranslated row may have lost its tab
        return _split(text, "\t")
    return delimited(text, one_column=True).rows


def _filled(rows: Iterator[Row]) -> list[Row]:
    stripped = (Row(line, [cell.strip() for cell in cells]) for line, cells in rows)
    return [row for row in stripped if any(row.cells)]


def delimited(text: str, one_column: bool = False) -> Table:
    """The rows of a text, by the separator that it states or seems to have."""
    if stated := re.match(r'"?sep=(.)"?[^\n\w]*\n', text, re.IGNORECASE):
        return Table(_split("\n" + text[stated.end() :], stated.group(1)))
    sample = "\n".join(islice(filter(str.strip, io.StringIO(text)), _SAMPLE_LINES))

    mark, best = _likeliest_mark(sample)
    lines = [Row(number, [line.strip()]) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    if one_column:
        return Table(_split(text, mark if best > 0.6 else "\t"))
    for separator in map(re.compile, _LOOSE_SEPARATORS):
        is_spaces = separator.pattern == _LOOSE_SEPARATORS[-1]
        loose = sum(bool(separator.search(row.cells[0])) for row in lines[:_SAMPLE_LINES]) / max(
            len(lines[:_SAMPLE_LINES]), 1
        )
        if loose > 0.5 and (best < 0.4 if is_spaces else best < 0.7 * loose):
            return Table([Row(row.line, separator.split(row.cells[0])) for row in lines], is_spaces)
    return Table(_split(text, mark))


def _likeliest_mark(sample: str) -> tuple[str, float]:
    """The delimiter, and the greatest share of the rows that any delimiter splits."""
    rows = {mark: _split(sample, mark) for mark in _DELIMITERS}
    split = {mark: [row for row in rows[mark] if len(row.cells) > 1] for mark in _DELIMITERS}
    shares = {mark: len(split[mark]) / max(len(rows[mark]), 1) for mark in _DELIMITERS}
    best = max(shares.values())
    # Commas and bars also stand between the translations in a cell, so a rarer mark wins when it is as regular.
    rarest = next(mark for mark in _DELIMITERS if shares[mark] >= (0.6 if mark == "\t" else 0.85) * best)
    # But semicolons and bars also stand in definitions. Then the header has none, and gives the number of columns.
    for mark in _DELIMITERS:
        if rarest != "\t" and shares[mark] > shares[rarest] and split[mark][0].line < split[rarest][0].line:
            above = [len(row.cells) for row in split[mark] if row.line < split[rarest][0].line]
            fitting = sum(len(row.cells) <= max(above) for row in split[mark])
            if fitting >= 0.9 * len(split[mark]):
                return mark, best
    return rarest, best


def _split(text: str, mark: str) -> list[Row]:
    def rows(quoted: bool) -> Iterator[Row]:
        if quoted:
            reader = csv.reader(io.StringIO(text), delimiter=mark, skipinitialspace=mark != " ", strict=True)
            line = 1
            for cells in reader:
                yield Row(line, cells)
                line = reader.line_num + 1
        else:
            for line, content in enumerate(text.split("\n"), 1):
                yield Row(line, _split_line(content, mark))

    try:
        found = _filled(rows(True))
    except (csv.Error, ValueError):  # a stray quote must not swallow the lines after it
        found = _filled(rows(False))
    return [
        Row(line, [cell[1:] if cell[:1] == "'" and _FORMULA.match(cell) else cell for cell in cells])
        for line, cells in found
    ]


def _split_line(line: str, mark: str) -> list[str]:
    try:
        return next(csv.reader([line], delimiter=mark, skipinitialspace=mark != " ", strict=True), [])
    except (csv.Error, ValueError):
        return line.split(mark)


def _excel_sheets(archive: Archive, data: bytes) -> Iterator[Iterator[Row]]:
    from python_calamine import CalamineError, CalamineWorkbook

    for name in archive.names:
        if name.endswith(".xml") and "sheet" in name.lower():
            _check_area(archive.read(name))
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for name in workbook.sheet_names:
            rows = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
            yield (Row(line, [_cell_text(cell) for cell in cells]) for line, cells in enumerate(rows, 1))
    except CalamineError as error:
        raise InputError("It is damaged, or is not the kind of file that its name says.") from error


def _check_area(sheet: bytes) -> None:
    """Raises InputError if a sheet spans too many cells. The reader holds them all, however few are filled."""
    limits.check_entries(sheet.count(b"<row"))
    rows = columns = 0
    for match in re.finditer(rb"""\sr=["']([A-Z]{1,3})(\d{1,9})["'][^>/]*>""", sheet):
        rows = max(rows, int(match.group(2)))
        columns = max(columns, sum((letter - 64) * 26**power for power, letter in enumerate(reversed(match.group(1)))))
    limits.check_entries(rows * columns // _CELLS_PER_ENTRY)


def _cell_text(cell: object) -> str:
    if isinstance(cell, bool):  # Excel turns a typed "true" into a value
        return str(cell).lower()
    if isinstance(cell, str):  # in which "_x0000_" and "_x000D_" stood for control characters
        return _CONTROL.sub("", re.sub("\r\n?|[\x0b\x0c]", "\n", cell))
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)


def _open_sheets(archive: Archive) -> Iterator[Iterator[Row]]:
    return map(_open_rows, open_document(archive).iter("{*}table"))


def _open_rows(sheet: Element) -> Iterator[Row]:
    def repeats(element: Element) -> int:
        counts = (str(value) for name, value in element.attrib.items() if str(name).endswith("-repeated"))
        return next((int(count[:9]) for count in counts if count.isdecimal()), 1)

    line = 1
    for row in sheet.iter("{*}table-row"):
        cells: list[str] = []
        for cell in (child for child in row if local_name(child).endswith("table-cell")):
            cells += [open_text(cell)] * min(repeats(cell), max(_MOST_REPEATS - len(cells), 1))
        yield Row(line, cells)  # once: copies of a row add nothing
        line += repeats(row)
