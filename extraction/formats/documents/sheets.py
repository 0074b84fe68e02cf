"""Spreadsheets and delimited files: sentence pairs if their columns are in different languages, or else their cells."""

import re
from collections import Counter

from extraction.formats.containers.tables import Row, delimited_sentences, read_sheets
from extraction.formats.documents import plain
from extraction.formats.documents.base import Content, File, Format, Unit, damaged
from extraction.formats.documents.inline import is_code
from extraction.formats.glossaries.columns import is_label
from extraction.formats.text.identify import likely_language
from extraction.languages import all_languages, language_named

_HEADER_WITHIN = 10  # rows
_LONGEST_LABEL = 40
_REGIONAL_CODE = re.compile(r"(?<![^\W_])([a-z]{2})[-_][a-z]{2}(?![^\W_])", re.IGNORECASE)
_ABOUT_THE_TEXT = re.compile(r"\b(?:[ck]ontext|[ck]omment|note|remar[kq]|statu[st]|id\b|key\b)", re.IGNORECASE)


def read_workbook(file: File) -> Content:
    """A translation unit a row if some sheet is in two languages, or else the cells as text."""
    if file.package not in ("xlsx", "ods"):
        raise damaged()
    sheets = read_sheets(file.archive, file.data)
    by_sheet = [_units(rows) for rows in sheets]
    if not any(by_sheet):
        return Content("\n".join(cell for rows in sheets for cell in _worded_cells(rows)))
    units = []
    for rows, found in zip(sheets, by_sheet, strict=True):
        if found:
            units += found
        else:
            cells = _worded_cells(rows)
            code = likely_language(cells)
            units += [{code: cell} for cell in cells]
    return Content(units=units)


def read_delimited(file: File) -> Content:
    """A translation unit a row if the table is in two languages, or else its cells or its prose as text."""
    rows = delimited_sentences(file.text)
    if units := _units(rows):
        return Content(units=units)
    widths = Counter(len(row.cells) for row in rows)
    if file.suffix in DELIMITED.suffixes and max(widths.values(), default=0) >= 0.8 * len(rows):
        return Content("\n".join(_worded_cells(rows)))
    return plain.read(file)  # prose, whose commas and tabs separate nothing


def _has_tabbed_columns(file: File) -> bool:
    """Whether a .txt file is a table, as Excel's "Unicode text" and many sets of sentence pairs are."""
    lines = [line.strip() for line in file.head.splitlines() if line.strip()]
    return file.suffix in (".txt", "") and sum("\t" in line for line in lines) > 0.6 * len(lines)


def _worded_cells(rows: list[Row]) -> list[str]:
    return [cell.replace("_x000D_", "") for row in rows for cell in row.cells if not is_code(cell)]


def _units(rows: list[Row]) -> list[Unit]:
    """A unit a row, or none if the table is not in two languages or more."""
    header = _header(rows)
    body = [row.cells for row in rows if header is None or row.line > header.line]
    labels = dict(enumerate(header.cells)) if header else {}
    width = max(map(len, body), default=0)
    places = [place for place in range(width) if not _ABOUT_THE_TEXT.search(labels.get(place, ""))]
    languages = {place: code for place in places if (code := _language_labelled(labels.get(place, "")))}
    filled = {place: [cells[place] for cells in body if place < len(cells) and cells[place]] for place in places}
    if len(set(languages.values())) < 2:
        languages = {place: languages.get(place) or _language_of_column(filled[place]) for place in places}
        languages = {place: code for place, code in languages.items() if code}
        if not _are_translations(languages, filled):
            return []

    # Of several columns in a language, the fullest is paired. The others are only text.
    paired: dict[str, int] = {}
    for place in sorted(languages, key=lambda place: -len(filled[place])):
        paired.setdefault(languages[place], place)
    columns = sorted(paired.values())
    units = [{languages[place]: cells[place] for place in columns if place < len(cells)} for cells in body]
    return units + [{languages[place]: cell} for place in languages if place not in columns for cell in filled[place]]


def _header(rows: list[Row]) -> Row | None:
    """The first row that fills two cells, if it labels them. Only titles stand above it."""
    for row in rows[:_HEADER_WITHIN]:
        cells = list(filter(None, row.cells))
        labels = [cell for cell in cells if is_label(cell) or _language_labelled(cell)]
        if len(labels) >= 2:
            named = set(map(_language_labelled, labels))
            # "French, français" is a pair of strings.
            return None if len(named) == 1 and "" not in named and len(cells) == 2 else row
        if len(cells) >= 2 and max(map(len, cells)) > _LONGEST_LABEL:
            break
    return None


def _language_labelled(label: str) -> str:
    """The language named by a heading such as "French", "text_fr" or "Source (en-US)"."""
    if len(label) > _LONGEST_LABEL:
        return ""
    if (regional := _REGIONAL_CODE.search(label)) and regional.group(1).lower() in all_languages():
        return regional.group(1).lower()
    is_heading = is_label(label) or bool(re.fullmatch(r"\w+_\w\w|\w+ \([\w ]+\)", label))
    return (language_named(label) or "") if is_heading else ""


def _language_of_column(cells: list[str]) -> str:
    sample = cells[:: 1 + len(cells) // 200]
    # A column of statuses or of authors repeats itself.
    if len(set(sample)) < min(0.2 * len(sample), 10) or sum(map(is_code, sample)) > 0.5 * len(sample):
        return ""
    return likely_language(dict.fromkeys(sample))


def _are_translations(languages: dict[int, str], filled: dict[int, list[str]]) -> bool:
    """Whether two columns in different languages are about as long. Names beside descriptions are not."""
    lengths = {
        place: sum(len(cell.encode()) for cell in filled[place]) / len(filled[place])
        for place in languages
        if filled[place]
    }
    return any(
        languages[one] != languages[other] and 0.4 < lengths[one] / lengths[other] < 2.5
        for one in lengths
        for other in lengths
        if languages[one] in all_languages()
    )


WORKBOOK = Format(read_workbook, (".xlsx", ".xlsm", ".ods"), lambda file: file.package in ("xlsx", "ods"))
DELIMITED = Format(read_delimited, (".csv", ".tsv", ".tab"), _has_tabbed_columns)
