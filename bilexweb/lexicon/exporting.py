"""The lexicon as a download, streamed."""

import csv
import io
import tempfile
from collections.abc import Iterable, Iterator
from itertools import chain, islice, product

import xlsxwriter
from django.db.models import QuerySet
from django.http import StreamingHttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from bilexweb.lexicon.models import Concept
from bilexweb.lexicon.services import one_line
from bilexweb.projects.models import Project
from extraction.formats import entry_tables
from extraction.formats.entries import Entry
from extraction.formats.tables import guard_formula
from extraction.formats.tbx_export import write_tbx

CONTENT_TYPES = {
    "tbx": "application/x-tbx+xml; charset=utf-8",
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "tsv": "text/tab-separated-values; charset=utf-8",
}
_BATCH = 1000


def export(
    project: Project, concepts: QuerySet[Concept], kind: str, edition: int, separator: str
) -> StreamingHttpResponse:
    """The concepts as a file of a `kind` in CONTENT_TYPES. `edition` is TBX's year, and `separator` is CSV's."""
    entries = (concept.entry() for concept in concepts.prefetch_related("terms").iterator(_BATCH))
    rows = chain(
        [entry_tables.header(*project.languages)],
        (row for entry in entries for row in entry_tables.rows_of(entry, *project.languages)),
    )
    content: Iterable[str | bytes]
    if kind == "tbx":
        content = write_tbx(entries, one_line(project.name), project.languages, edition)
    elif kind == "csv":
        content = chain(["\ufeff"], _delimited(rows, separator))  # without the mark, Excel assumes a legacy encoding
    elif kind == "tsv":
        content = ("\t".join(map(guard_formula, pair)) + "\r\n" for pair in _glossary(entries, project))
    else:
        content = _workbook(rows)
    response = StreamingHttpResponse(content, content_type=CONTENT_TYPES[kind])
    stem = slugify(project.name, allow_unicode=True) or "lexicon"
    response["Content-Disposition"] = str(content_disposition_header(True, f"{stem}.{kind}"))
    return response


def _glossary(entries: Iterable[Entry], project: Project) -> Iterator[tuple[str, str]]:
    """Two columns cannot say that a translation is deprecated, so those are left out. Preferred ones come first."""
    for entry in entries:
        sources = [term for term in entry.terms if term.language == project.source_language]
        targets = [term for term in entry.terms if term.language == project.target_language]
        targets = [term for term in targets if term.status != "deprecated"]
        targets.sort(key=lambda term: term.status != "preferred")
        for source, target in product(sources, targets):
            yield source.text, target.text


def _delimited(rows: Iterator[list[str]], separator: str) -> Iterator[str]:
    while batch := list(islice(rows, _BATCH)):
        text = io.StringIO()
        csv.writer(text, delimiter=separator).writerows(map(guard_formula, row) for row in batch)
        yield text.getvalue()


def _workbook(rows: Iterable[list[str]]) -> Iterator[bytes]:
    """A zip cannot be sent before it is whole, so it is built on disk."""
    with tempfile.TemporaryFile() as file:
        with xlsxwriter.Workbook(file, {"constant_memory": True}) as workbook:
            sheet = workbook.add_worksheet("Lexicon")
            text, bold = workbook.add_format({"num_format": "@"}), workbook.add_format({"bold": True})
            sheet.set_column(0, 1, 36, text)
            sheet.set_column(2, 30, 18, text)
            sheet.freeze_panes(1, 2)
            for number, row in enumerate(rows):
                for column, cell in enumerate(row):
                    if cell:
                        sheet.write_string(number, column, cell, text if number else bold)
        file.seek(0)
        yield from iter(lambda: file.read(1 << 16), b"")
