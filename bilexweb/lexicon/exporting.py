"""A termbase as a download, streamed."""

import csv
import io
import json
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from itertools import islice
from typing import NamedTuple

import xlsxwriter
from django.db.models import QuerySet
from django.http import StreamingHttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

from bilexweb.lexicon.content import entry_from, one_line
from bilexweb.lexicon.languages import languages_of, termbase_of
from bilexweb.lexicon.listing import load
from bilexweb.lexicon.models import CONCEPT_FIELDS, Concept, Summary
from bilexweb.lexicon.stamps import DELETED, digest_of, own_id, stamp_start
from bilexweb.projects.models import Project, Termbase
from extraction.formats.containers.disk_set import DiskSet
from extraction.formats.containers.tables import guard_formula
from extraction.formats.termbases import entry_tables
from extraction.formats.termbases.entries import Entry, best_first
from extraction.formats.termbases.entry_tables import Cells
from extraction.formats.termbases.tbx_export import write_tbx
from extraction.messages import InputError

CONTENT_TYPES = {
    "tbx": "application/x-tbx+xml; charset=utf-8",
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "tsv": "text/tab-separated-values; charset=utf-8",
}
_BATCH = 250
_COLUMNS_A_SHEET = 16_384  # Excel's limit
_ROWS_A_SHEET = 1_048_575  # Excel's limit, less the header


def export(
    owner: Project | Termbase,
    ids: QuerySet[Summary, int],
    chosen: Sequence[str],
    kind: str,
    edition: int,
    separator: str,
) -> StreamingHttpResponse:
    """The entries with these ids as a file of a `kind` in CONTENT_TYPES, in the `chosen` languages or else in all.

    `edition` is TBX's year, and `separator` is CSV's.
    """
    content: Iterable[str | bytes]
    languages, entries = chosen or languages_of(owner), _entries(ids, chosen)
    pair = languages[:2]
    if kind == "tbx":
        content = _tbx(owner, ids, entries, languages, edition)
    elif kind == "csv":
        content = _delimited(_table(pair, _rows(termbase_of(owner), pair, entries)), separator)
    elif kind == "tsv":
        if len(pair) < 2:
            raise InputError("A two-column glossary needs two languages.")
        content = ("\t".join(map(guard_formula, row)) + "\r\n" for row in _glossary(pair[0], pair[1], entries))
    else:
        rows = _table(pair, map(entry_tables.fitted_to_excel, _rows(termbase_of(owner), pair, entries)))
        header = next(rows)  # before the answer starts, while it can still be a refusal
        if len(header) > _COLUMNS_A_SHEET:
            raise InputError(
                "These entries need {columns} columns, and a sheet holds only {limit}. Export them as TBX or CSV.",
                columns=len(header),
                limit=_COLUMNS_A_SHEET,
            )
        content = _workbook(header, rows)
    response = StreamingHttpResponse(content, content_type=CONTENT_TYPES[kind])
    stem = slugify(owner.name, allow_unicode=True) or "lexicon"
    response["Content-Disposition"] = str(content_disposition_header(True, f"{stem}.{kind}"))
    return response


class _Exported(NamedTuple):
    own_id: str  # Bilex's identifier for it
    entry: Entry  # in the chosen languages. A deleted one has a field that says so
    whole: Entry


def _entries(ids: QuerySet[Summary, int], chosen: Sequence[str]) -> Iterator[_Exported]:
    """The entries that have a term in a chosen language, a batch in memory at a time."""
    numbers = ids.iterator(_BATCH)
    while batch := list(islice(numbers, _BATCH)):
        for loaded in load(batch):
            whole = entry_from({name: loaded[name] for name in ("terms", *CONCEPT_FIELDS)})
            if loaded["deleted"]:
                whole.fields[DELETED] = "yes"
            entry = whole.only_in(chosen) if chosen else whole
            if entry.terms:
                yield _Exported(own_id(loaded["id"]), entry, whole)


def _tbx(
    owner: Project | Termbase,
    ids: QuerySet[Summary, int],
    entries: Iterable[_Exported],
    languages: Sequence[str],
    edition: int,
) -> Iterator[str]:
    identifiers = (
        Concept.objects.filter(pk__in=ids).exclude(identifier="").order_by().values_list("identifier", flat=True)
    )

    def identified() -> Iterator[Entry]:
        for own, entry, _ in entries:
            # An imported entry may have come with the very identifier that Bilex would give another.
            entry.identifier = entry.identifier or (f"bilex-{own}" if own in imported else own)
            yield entry

    with closing(DiskSet(identifiers.iterator(_BATCH))) as imported:
        yield from write_tbx(identified(), one_line(owner.name), languages, edition, imported)


def _glossary(source: str, target: str, entries: Iterable[_Exported]) -> Iterator[tuple[str, str]]:
    """Two columns cannot say "deprecated" or "deleted", so those are left out. Preferred translations come first."""
    for _, entry, _ in entries:
        if DELETED not in entry.fields:
            sources = [term.text for term in entry.terms_in(source)]
            targets = [term.text for term in best_first(entry.terms_in(target)) if not term.is_deprecated]
            yield from dict.fromkeys(entry_tables.pairs_of(sources, targets))


def _rows(termbase: Termbase, pair: Sequence[str], entries: Iterable[_Exported]) -> Iterator[Cells]:
    for own, entry, whole in entries:
        # The stamp is of the whole entry, so that the languages left out count as columns that were removed.
        stamp = {entry_tables.STAMP_HEADING: stamp_start(termbase, own) + digest_of(whole)}
        yield from (stamp | row for row in entry_tables.rows_of(entry, own, pair))


def _table(pair: Sequence[str], rows: Iterable[Cells]) -> Iterator[list[str]]:
    """The header, then the rows. The last row may need a column of its own, so all wait on disk until it is known."""
    with tempfile.TemporaryFile("w+", encoding="utf-8") as file:

        def spooled() -> Iterator[Cells]:
            for row in rows:
                file.write(json.dumps(row) + "\n")
                yield row

        header = entry_tables.header(spooled(), pair)
        yield header
        file.seek(0)
        for cells in map(json.loads, file):
            yield [cells.get(heading, "") for heading in header]


def _delimited(rows: Iterator[list[str]], separator: str) -> Iterator[str]:
    yield "\ufeff"  # without the mark, Excel assumes a legacy encoding
    while batch := list(islice(rows, _BATCH)):
        text = io.StringIO()
        csv.writer(text, delimiter=separator).writerows(map(guard_formula, row) for row in batch)
        yield text.getvalue()


def _workbook(header: list[str], rows: Iterator[list[str]]) -> Iterator[bytes]:
    """A zip cannot be sent before it is whole, so it is built on disk."""
    with tempfile.TemporaryFile() as file:
        with xlsxwriter.Workbook(file, {"constant_memory": True}) as workbook:
            text, bold = workbook.add_format({"num_format": "@"}), workbook.add_format({"bold": True})

            def new_sheet(name: str) -> Worksheet:
                sheet = workbook.add_worksheet(name)
                sheet.set_column(0, 1, 36, text)
                sheet.set_column(2, len(header), 18, text)
                sheet.freeze_panes(1, 2)
                _write_row(sheet, 0, header, bold)
                return sheet

            sheet = new_sheet("Lexicon")
            for count, row in enumerate(rows):
                full_sheets, number = divmod(count, _ROWS_A_SHEET)
                if full_sheets and not number:
                    sheet = new_sheet(f"Lexicon {full_sheets + 1}")
                _write_row(sheet, number + 1, row, text)
        file.seek(0)
        yield from iter(lambda: file.read(1 << 16), b"")


def _write_row(sheet: Worksheet, number: int, row: list[str], style: Format) -> None:
    for column, cell in enumerate(row):
        if cell.startswith("<r>") and cell.endswith("</r>"):  # which the writer would take for its own markup
            sheet.write_rich_string(number, column, cell[0], cell[1], cell[2:], style)
        elif cell:
            sheet.write_string(number, column, cell, style)
