"""The terms as a table: of one column for any outside tool, or with their evidence for a client."""

import csv
import io
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

import xlsxwriter
from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.utils.translation import gettext

from bilexweb.lexicon.exporting import CONTENT_TYPES
from bilexweb.projects.models import Project
from bilexweb.review.terms import STATUS_NAMES, listed_terms
from bilexweb.runs.models import Passage, Run, Unit
from extraction.formats.containers.tables import guard_formula
from extraction.spelling import squash

_CSV, _XLSX = CONTENT_TYPES["csv"], CONTENT_TYPES["xlsx"]
_TERMS_AT_ONCE = 500
_MOST_VARIANTS = 10
_WIDTHS = (34, 16, 28, 11, 40, 90, 24, 14)  # of the columns, in characters

Cells = list[str | int]


def term_table(project: Project, terms: Iterable[str]) -> HttpResponse:
    """One column under the language's code. With no separator in it, it opens alike in every country's spreadsheet."""
    text = io.StringIO()
    text.write("\ufeff")  # without the mark, Excel assumes a legacy encoding
    plain, quoting = csv.writer(text), csv.writer(text, quoting=csv.QUOTE_ALL)
    for term in (project.source_language, *terms):
        # Where semicolons or tabs separate cells, what follows one could be read as a formula.
        writer = quoting if ";" in term or "\t" in term else plain
        writer.writerow([guard_formula(term)])
    return _download(project, text.getvalue(), _CSV, "terms.csv")


def term_list(project: Project, filters: dict[str, Any], kind: str) -> HttpResponse:
    """The terms that pass the filters as "csv" or "xlsx". `read_marks` reads it when it comes back."""
    # Our own verdicts stand apart from the marks, so that a list that comes back late takes none of them back.
    header: Cells = [gettext("Term"), gettext("Keep? (yes or no)"), gettext("Comment"), gettext("Frequency")]
    header += [gettext("Variants"), gettext("Context"), gettext("Document"), gettext("Status")]
    rows = [header, *_rows(project, filters)]
    if kind == "xlsx":
        return _download(project, _workbook(rows), _XLSX, "term-list.xlsx")
    text = io.StringIO()
    text.write("\ufeff")
    csv.writer(text, quoting=csv.QUOTE_ALL).writerows([guard_formula(str(cell)) for cell in row] for row in rows)
    return _download(project, text.getvalue(), _CSV, "term-list.csv")


def _rows(project: Project, filters: dict[str, Any]) -> Iterator[Cells]:
    run = Run.objects.current(project)
    side = run.sides[0] if run else 0
    terms = iter(listed_terms(project, run, filters).only("text", "original", "frequency"))
    while batch := list(islice(terms, _TERMS_AT_ONCE)):
        keys = [squash(term.extracted_text) for term in batch]
        units = {unit.key: unit for unit in Unit.objects.filter(side=side, key__in=keys)}
        numbers = {key: _context_of(unit) for key, unit in units.items()}
        passages = {one.number: one for one in Passage.objects.filter(side=side, number__in=numbers.values())}
        for term, key in zip(batch, keys, strict=True):
            variants = _variants(units[key], term.text) if key in units else ""
            passage = passages.get(numbers.get(key, -1), Passage())
            context = [" ".join(passage.text.split()), passage.document]
            yield [term.text, "", "", term.frequency, variants, *context, str(STATUS_NAMES[term.status])]


def _context_of(unit: Unit) -> int:
    """The number of the sentence that the unit's entry would quote, or else of its first example; -1 for none."""
    return int([*(unit.facts or {}).get("contexts", ()), *unit.examples[:1], -1][0])


def _variants(unit: Unit, text: str) -> str:
    """The unit's other forms, and then its variants."""
    others = dict.fromkeys(form for form, *_ in [*unit.forms, *unit.variants] if form.lower() != text.lower())
    return "; ".join(islice(others, _MOST_VARIANTS))


def _workbook(rows: list[Cells]) -> bytes:
    """One sheet, whose marks are chosen from a list."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as workbook:
        sheet = workbook.add_worksheet()
        wrapped = workbook.add_format({"text_wrap": True, "valign": "top"})
        bold = workbook.add_format({"bold": True})
        for column, width in enumerate(_WIDTHS):
            sheet.set_column(column, column, width, wrapped)
        for number, row in enumerate(rows):
            for column, cell in enumerate(row):
                if isinstance(cell, int):
                    sheet.write_number(number, column, cell)
                elif cell:
                    text = f"{cell} " if cell.endswith("</r>") else cell  # which the writer would take for its markup
                    sheet.write_string(number, column, text, None if number else bold)
        sheet.freeze_panes(1, 1)
        sheet.autofilter(0, 0, len(rows) - 1, len(_WIDTHS) - 1)
        choices = {"validate": "list", "source": [gettext("yes"), gettext("no")], "show_error": False}
        sheet.data_validation(1, 1, len(rows), 1, choices)
    return file.getvalue()


def _download(project: Project, content: str | bytes, content_type: str, ending: str) -> HttpResponse:
    response = HttpResponse(content, content_type=content_type)
    stem = slugify(project.name, allow_unicode=True) or "project"
    response["Content-Disposition"] = str(content_disposition_header(True, f"{stem}-{ending}"))
    return response
