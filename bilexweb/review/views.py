from typing import Any
from urllib.parse import urlencode

from django.core.paginator import Paginator
from django.db.models import Count, Max, OuterRef, QuerySet, Subquery
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from bilexweb.projects.models import Project
from bilexweb.projects.permissions import project_for, project_page
from bilexweb.review import activity
from bilexweb.review.models import Change, Verdict
from bilexweb.review.terms import STATUS_NAMES, TermFilterSerializer, listed_terms
from bilexweb.runs.models import Passage, RankedTerm, Run
from extraction.alignment.combined.confidence import SURE

_ROWS_PER_PAGE = 100
_COLUMNS = {
    "text": _("Term"),
    "pattern": _("Pattern"),
    "length": _("Words"),
    "frequency": _("Frequency"),
    "termhood": _("Termhood"),
    "specificity": _("Specificity"),
    "c_value": _("C-value (log)"),
    "cohesion": _("Cohesion"),
    "spread": _("Spread"),
}


@require_safe
def open_project(request: HttpRequest, id: int) -> HttpResponse:
    """Leads to the page where the project's work is."""
    project = project_for(request, id)
    if Run.objects.current(project):
        return redirect("review", id)
    return redirect("runs" if project.runs.exists() else "corpus", id)


@require_safe
def review(request: HttpRequest, id: int) -> HttpResponse:
    project = project_for(request, id)
    members = project.memberships.values_list("user__username", flat=True)
    run = Run.objects.current(project)
    ask = _question(request, project, run)
    return project_page(
        request,
        project,
        "review/review.html",
        run=run,
        ask=ask,
        terms_only=ask == "term" or not project.target_language,
        statuses=_statuses(project),
        members=members,
        cursor=activity.latest(project),
        sure_percent=f"{100 * SURE:g}",
    )


def _question(request: HttpRequest, project: Project, run: Run | None) -> str:
    """What the page asks for, "term" or "translation", if the run lacks target documents. Otherwise it is no choice."""
    if not (run and project.target_language) or Passage.objects.filter(side=run.sides[1]).exists():
        return ""
    if request.GET.get("ask") in ("term", "translation"):
        return request.GET["ask"]
    return "translation" if run.terms.filter(candidates__isnull=False).exists() else "term"


def _statuses(project: Project) -> list[tuple[str, Any]]:
    """Those that a term of the project can have, with their names."""
    impossible = () if project.target_language else (Verdict.ACCEPTED, Verdict.NO_EQUIVALENT)
    return [(status, name) for status, name in STATUS_NAMES.items() if status not in impossible]


@require_safe
def terms(request: HttpRequest, id: int) -> HttpResponse:
    project = project_for(request, id)
    run = Run.objects.current(project)
    checked = TermFilterSerializer(data=request.GET)
    filters: dict[str, Any] = dict(checked.validated_data) if checked.is_valid() else {}
    ordering = filters.get("ordering", "")
    columns = [(label, *_sorting(name, ordering)) for name, label in _COLUMNS.items()]
    by_pattern = RankedTerm.objects.filter(run=run.pk if run else 0).values("pattern")
    patterns = by_pattern.annotate(count=Count("id"), sentence_pairs=Max("sentence_pairs")).order_by("-count")
    page = Paginator(listed_terms(project, run, filters), _ROWS_PER_PAGE).get_page(request.GET.get("page"))
    return project_page(
        request,
        project,
        "review/terms.html",
        run=run,
        page=page,
        rows=_with_variants(list(page), listed_terms(project, run, {})),
        columns=columns,
        patterns=patterns,
        statuses=_statuses(project),
        has_sentence_pairs=any(one["sentence_pairs"] for one in patterns),
        query=urlencode({name: value for name, value in filters.items() if value != ""}),
    )


def _with_variants(shown: list[RankedTerm], listed: QuerySet[RankedTerm]) -> list[tuple[RankedTerm, list[Any]]]:
    """Each term that is shown, with the text and frequency of its variants, wherever those stand in the list."""
    variants: dict[str, list[Any]] = {term.text: [] for term in shown}
    for variant in listed.filter(variant_of__in=variants).values("text", "frequency", "variant_of"):
        variants[variant["variant_of"]].append(variant)
    return [(term, variants[term.text]) for term in shown]


def _sorting(column: str, ordering: str) -> tuple[str, str | None]:
    """The ordering that a click on the column's header asks for, and the way that the column is sorted now."""
    if ordering == column:
        return f"-{column}", "ascending"
    if ordering == f"-{column}":
        return column, "descending"
    return (column if column in ("text", "pattern") else f"-{column}"), None


@require_safe
def history(request: HttpRequest, id: int) -> HttpResponse:
    project = project_for(request, id)
    together = Change.objects.filter(batch=OuterRef("batch")).order_by().values("batch").annotate(count=Count("id"))
    changes = Change.objects.filter(decision__project=project).select_related("user").defer("removal")
    changes = changes.annotate(together=Subquery(together.values("count")))
    page = Paginator(changes, _ROWS_PER_PAGE).get_page(request.GET.get("page"))
    return project_page(request, project, "review/history.html", page=page)
