"""The terms to translate, as a table for any outside tool."""

import csv
import io
from collections.abc import Iterable

from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from bilexweb.projects.models import Project
from extraction.formats.containers.tables import guard_formula


def term_table(project: Project, terms: Iterable[str]) -> HttpResponse:
    """One column under the language's code. With no separator in it, it opens alike in every country's spreadsheet."""
    text = io.StringIO()
    text.write("\ufeff")  # without the mark, Excel assumes a legacy encoding
    plain, quoting = csv.writer(text), csv.writer(text, quoting=csv.QUOTE_ALL)
    for term in (project.source_language, *terms):
        # Where semicolons or tabs separate cells, what follows one could be read as a formula.
        writer = quoting if ";" in term or "\t" in term else plain
        writer.writerow([guard_formula(term)])
    response = HttpResponse(text.getvalue(), content_type="text/csv; charset=utf-8")
    stem = slugify(project.name, allow_unicode=True) or "project"
    response["Content-Disposition"] = str(content_disposition_header(True, f"{stem}-terms.csv"))
    return response
