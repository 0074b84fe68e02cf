"""The current run's terms, with where each stands."""

from typing import Any

from django.db import transaction
from django.db.models import Case, Exists, F, OuterRef, Q, QuerySet, Subquery, TextField, Value, When
from django.db.models.functions import Coalesce
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from bilexweb.common.api import Conflict
from bilexweb.common.postgres import Lock, lock
from bilexweb.projects.models import Project
from bilexweb.projects.services import change_list, lock_termbase
from bilexweb.review.known import is_known
from bilexweb.review.models import Decision, Verdict
from bilexweb.runs.execution.lifecycle import ask_to_catch_up
from bilexweb.runs.models import RankedTerm, Run
from extraction.spelling import search_key, squash

OPEN, KNOWN = "open", "known"
SETTLING = [Verdict.ACCEPTED, Verdict.NOT_A_TERM, Verdict.NO_EQUIVALENT, Verdict.LATER]  # a kept term is still open
STATUS_NAMES = {OPEN: _("Open"), **{one.value: one.label for one in (*SETTLING, Verdict.KEPT)}, KNOWN: _("Known")}
STATUSES = list(STATUS_NAMES)
LISTED_FIELDS = """
    id text frequency pattern length termhood specificity c_value cohesion spread confidence requested status
    variant_of inconsistent
""".split()
_ORDERS = (
    "position",
    "text",
    "frequency",
    "termhood",
    "length",
    "pattern",
    "confidence",
    "specificity",
    "c_value",
    "cohesion",
    "spread",
)
_KINDS = {
    "single": Q(length=1),
    "complex": Q(length__gt=1),
    "requested": Q(requested=True),
    "inconsistent": Q(inconsistent=True),
}
_BOUNDS = {
    "min_confidence": "confidence__gte",
    "max_confidence": "confidence__lt",
    "min_frequency": "frequency__gte",
    "min_termhood": "termhood__gte",
    "length": "length",
    "pattern": "pattern",
    "status": "status",
}


class TermFilterSerializer(serializers.Serializer):
    search = serializers.CharField(required=False, help_text="Without regard to case or accents.")
    spelling = serializers.CharField(required=False, help_text="The term that is or once was written so.")
    status = serializers.ChoiceField(STATUSES, required=False)
    kind = serializers.ChoiceField(
        list(_KINDS), required=False, help_text="`inconsistent`: the sentence pairs translate it in several ways."
    )
    reviewer = serializers.CharField(required=False, help_text="A user name.")
    pattern = serializers.CharField(required=False)
    length = serializers.IntegerField(required=False, help_text="In content words.")
    min_confidence = serializers.FloatField(required=False)
    max_confidence = serializers.FloatField(required=False)
    min_frequency = serializers.IntegerField(required=False)
    min_termhood = serializers.FloatField(required=False)
    ordering = serializers.ChoiceField([sign + name for name in _ORDERS for sign in ("", "-")], required=False)


def _decisions(project: Project) -> QuerySet[Decision]:
    return Decision.objects.filter(project=project, source_key__any=OuterRef("spellings"))


def listed_terms(project: Project, run: Run | None, filters: dict[str, Any]) -> QuerySet[Any]:
    """The run's terms that pass the filters of TermFilterSerializer, without those of the stop list.

    Each has a `status`: accepted if any pair is, else what was said of the term itself, else known if the termbase has
    it, else open. A kept term becomes known when the termbase has its translation.
    """
    verdicts = _decisions(project).order_by(Case(When(verdict=Verdict.ACCEPTED, then=0), default=1)).values("verdict")
    settled, kept = (Subquery(verdicts.filter(verdict__in=some)[:1]) for some in (SETTLING, [Verdict.KEPT]))
    known = Case(When(is_known(project), then=Value(KNOWN)))
    unsettled = (known, kept) if project.target_language else (kept, known)
    status = Coalesce(settled, *unsettled, Value(OPEN), output_field=TextField())
    terms = RankedTerm.objects.filter(run=run.pk if run else 0).defer("pair_examples").annotate(status=status)
    terms = terms.filter(**{lookup: filters[name] for name, lookup in _BOUNDS.items() if name in filters})
    if project.stop_list:
        terms = terms.exclude(spellings__overlap=list(map(squash, project.stop_list)))
    if "spelling" in filters:
        terms = terms.filter(spellings__contains=[squash(filters["spelling"])])
    if "kind" in filters:
        terms = terms.filter(_KINDS[filters["kind"]])
    if "reviewer" in filters:
        terms = terms.filter(Exists(_decisions(project).filter(user__username=filters["reviewer"]).exclude(verdict="")))
    order: list[Any] = []
    if ordering := filters.get("ordering"):
        column = F(ordering.lstrip("-").replace("text", "search"))
        order.append(column.desc(nulls_last=True) if ordering.startswith("-") else column.asc(nulls_last=True))
    if search := search_key(filters.get("search", "")):
        terms = terms.filter(search__contains=search)
        order.append(
            Case(
                When(spellings__contains=[squash(filters["search"])], then=0),
                When(search=search, then=0),
                When(search__startswith=f"{search} |", then=0),
                default=1,
            )
        )
    return terms.order_by(*order, "position", "id")


def status_of(project: Project, decisions: list[Decision], known: bool) -> str:
    """A term's status by the rule of `listed_terms`, from decisions that are already loaded."""
    verdicts = {decision.verdict for decision in decisions}
    status = next((status for status in STATUSES if status in verdicts), OPEN)
    gives_way = status == OPEN or (status == Verdict.KEPT and project.target_language)
    return KNOWN if known and gives_way else status


def keys_of_term(project: Project, text: str) -> list[str]:
    """The keys that decisions on a source term may be filed under: its own, and its other spellings in the list."""
    key = squash(text)
    current = Run.objects.filter(project=project).published().values("id")[:1]
    terms = RankedTerm.objects.filter(run=Subquery(current), spellings__contains=[key]).order_by()
    return [key, *next(iter(terms.values_list("spellings", flat=True)[:1]), ())]


@transaction.atomic
def remove_own_term(project: Project, term: RankedTerm) -> None:
    """Takes a term that a user asked for out of the list, now and in later runs."""
    lock(Lock.PROJECT, project.pk)
    lock_termbase(project)
    is_decided = project.decisions.filter(source_key__in=term.spellings).exclude(verdict="").exists()
    if is_decided or not term.requested:
        raise Conflict(
            "“{term}” stays in the list, as it has decisions or is not one of your own terms.", term=term.text
        )
    asked_as = [text for text in project.requested_terms if squash(text) in term.spellings]
    change_list(project, "requested_terms", remove=asked_as)
    RankedTerm.objects.filter(run__in=project.runs.published()).extracted_as([term.extracted_text]).delete()
    ask_to_catch_up(project)  # a run that is under way may have the term too
