from typing import Any

from django.core.paginator import Paginator
from django.db.models import Count, OuterRef, Subquery
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from bilexweb.projects.permissions import project_for, project_page
from bilexweb.review.models import Change, Verdict
from bilexweb.review.terms import OPEN, TermFilterSerializer, listed_terms
from bilexweb.runs.models import Run

_ROWS_A_PAGE = 100
_STATUSES = [(OPEN, _("Open")), *(choice for choice in Verdict.choices if choice[0] != Verdict.REJECTED)]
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
def review(request: HttpRequest, id: int) -> HttpResponse:
    project = project_for(request, id)
    members = project.memberships.values_list("user__username", flat=True)
    return project_page(
        request, project, "review/review.html", run=Run.objects.current(project), statuses=_STATUSES, members=members
    )


@require_safe
def terms(request: HttpRequest, id: int) -> HttpResponse:
    project = project_for(request, id)
    run = Run.objects.current(project)
    checked = TermFilterSerializer(data=request.GET)
    filters: dict[str, Any] = dict(checked.validated_data) if checked.is_valid() else {}
    ordering = filters.get("ordering", "")
    columns = []
    for name, label in _COLUMNS.items():
        first = name if name in ("text", "pattern") else f"-{name}"
        direction = {name: "ascending", f"-{name}": "descending"}.get(ordering)
        columns.append((label, {name: f"-{name}", f"-{name}": name}.get(ordering, first), direction))
    patterns = run.terms.values_list("pattern").annotate(count=Count("id")).order_by("-count") if run else []
    page = Paginator(listed_terms(project, run, filters), _ROWS_A_PAGE).get_page(request.GET.get("page"))
    return project_page(request, project, "review/terms.html", run=run, page=page, columns=columns, patterns=patterns)


@require_safe
def history(request: HttpRequest, id: int) -> HttpResponse:
    project = project_for(request, id)
    together = Change.objects.filter(batch=OuterRef("batch")).order_by().values("batch").annotate(count=Count("id"))
    changes = Change.objects.filter(decision__project=project).select_related("decision", "user")
    page = Paginator(changes.annotate(together=Subquery(together.values("count"))), _ROWS_A_PAGE).get_page(
        request.GET.get("page")
    )
    return project_page(request, project, "review/history.html", page=page)
