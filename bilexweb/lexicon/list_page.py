"""The list of a termbase's entries, with a column for each chosen language."""

from collections.abc import Sequence

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe
from django.views.decorators.http import require_safe

from bilexweb.lexicon.filling import last_filling
from bilexweb.lexicon.languages import languages_of, termbase_of
from bilexweb.lexicon.listing import Loaded, for_paging, load, matching, subjects_of
from bilexweb.lexicon.pages import PICKLISTS, entry_query, lexicon_page, owner_for
from bilexweb.lexicon.serializers import FilterSerializer
from bilexweb.projects.models import Project, Termbase
from extraction.messages import InputError

_ENTRIES_PER_PAGE = 50
_ENTRIES_PER_LONG_PAGE = 500  # for editing many at once
_MOST_COLUMNS = 5  # unless more are chosen


@require_safe
def entries(request: HttpRequest, id: int, model: type[Project | Termbase]) -> HttpResponse:
    owner = owner_for(request, model, id)
    termbase = termbase_of(owner)
    checked = FilterSerializer(data=request.GET)
    try:
        filters = dict(checked.validated_data) if checked.is_valid() else {}
    except InputError:  # an address that was typed by hand
        filters = {}
    chosen = filters.pop("languages", [])
    own = languages_of(owner)
    languages = list(dict.fromkeys([*own, *(languages_of(termbase) if owner != termbase else ()), *chosen]))
    columns = chosen or own[:_MOST_COLUMNS]
    size = _ENTRIES_PER_LONG_PAGE if request.GET.get("long") else _ENTRIES_PER_PAGE
    page = Paginator(for_paging(matching(termbase, **filters)), size).get_page(request.GET.get("page"))
    via, statuses = entry_query(owner), {value: str(label) for value, label in PICKLISTS["status"]}
    return lexicon_page(
        request,
        owner,
        "lexicon/lexicon.html",
        via=via,
        page=page,
        concepts=[_row(entry, columns, via, statuses) for entry in load(list(page))],
        languages=languages,
        columns=columns,
        chosen=chosen,
        filters=filters,
        is_filtered=any(filters.values()),
        long_page=_ENTRIES_PER_LONG_PAGE,
        subjects=subjects_of(termbase),
        filling=last_filling(owner) if isinstance(owner, Project) else None,
    )


def _row(entry: Loaded, columns: Sequence[str], via: str, statuses: dict[str, str]) -> Loaded:
    """The entry with what its row shows. That includes a term from `elsewhere`, if no column has one."""
    terms, address = entry["terms"], f"/entries/{entry['id']}/{via}"
    is_in_columns = any(term["language"] in columns for term in terms)
    return entry | {
        "cells": _cells(terms, columns, address, statuses),
        "elsewhere": None if is_in_columns else terms[0],
        "label": terms[0]["text"],
        "subjects": [_cut(subject, 30) for subject in entry["subject"].splitlines()],
        "description": _cut(entry["definition"] or next(iter(entry["definitions"].values()), ""), 90),
    }


def _cut(text: str, length: int) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"


def _cells(terms: list[Loaded], columns: Sequence[str], address: str, statuses: dict[str, str]) -> SafeString:
    """A table cell for each language. A template is too slow for these hundreds of terms."""
    cells = dict.fromkeys(columns, "")
    for term in terms:
        code, status = term["language"], term["status"]
        if code in cells:
            remarks = [term["variety"], "" if status == "preferred" else statuses.get(status, "")]
            link = f'<a lang="{escape(code)}" class="{escape(status)}" href="{address}">{escape(term["text"])}</a>'
            after = "".join(f' <span class="muted small">{escape(remark)}</span>' for remark in remarks if remark)
            cells[code] += f"<div>{link}{after}</div>"
    return mark_safe("".join(f"<td>{cell}</td>" for cell in cells.values()))
