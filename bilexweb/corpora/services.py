from typing import Any

from django.db import transaction
from django.db.models import Count, QuerySet, Sum
from django.utils.translation import gettext as _

from bilexweb.config.postgres import Lock, lock
from bilexweb.corpora.models import Document, Resource
from bilexweb.projects.files import release
from bilexweb.projects.models import Project
from bilexweb.runs.models import Run
from extraction.formats.documents import duplicate
from extraction.messages import InputError

_SMALL_SIDE = 50_000  # words
_UNBALANCED = 2
_POOR = {"comparability": 0.5, "single": 0.2}


@transaction.atomic
def change_documents(project: Project, documents: QuerySet[Document], changes: dict[str, str]) -> None:
    """Setting the language, even to what it is, settles a doubt about it."""
    lock(Lock.RUNS, project.pk)
    if language := changes.get("language"):
        changes = changes | {"seems": ""}
        for document in documents.exclude(language=language):
            if twin := project.documents.filter(language=language, digest=document.digest).first():
                message = duplicate(document.name, twin.name)
                raise InputError(message.template, **message.values)
    documents.update(**changes)


@transaction.atomic
def delete_documents(project: Project, documents: QuerySet[Document]) -> None:
    lock(Lock.RUNS, project.pk)
    release(project.pk, (name for document in documents for name in (document.file, *document.token_files())))
    documents.delete()


@transaction.atomic
def delete_resource(resource: Resource) -> None:
    lock(Lock.RUNS, resource.project_id)
    release(resource.project_id, [resource.file, resource.original])
    resource.delete()


def overview(project: Project) -> dict[str, Any]:
    """Sizes are today's. Comparability and coverage need tagged text, so they are the current run's."""
    totals = project.documents.filter(seems="").values("language").annotate(documents=Count("id"), total=Sum("words"))
    by_language = {row["language"]: row for row in totals}
    run = Run.objects.current(project)
    sides: list[dict[str, Any]] = [
        {
            "language": code,
            "documents": by_language[code]["documents"] if code in by_language else 0,
            "words": by_language[code]["total"] if code in by_language else 0,
            **(run.figures[side] if run else dict.fromkeys(("comparability", "single", "complex"))),
        }
        for side, code in zip(("source", "target"), project.languages, strict=True)
    ]
    smaller, larger = sorted(side["words"] for side in sides)
    balance = larger / smaller if smaller else None
    return {"sides": sides, "balance": balance, "advice": _advice(project, sides, balance) if smaller else []}


def _advice(project: Project, sides: list[dict[str, Any]], balance: float | None) -> list[str]:
    def is_poor(figure: str) -> bool:
        return any(side[figure] is not None and side[figure] < _POOR[figure] for side in sides)

    advice = []
    if min(side["words"] for side in sides) < _SMALL_SIDE:
        advice.append(
            _("A side has fewer than 50,000 words, so many translations will not occur in it. Add documents.")
        )
    if balance and balance > _UNBALANCED:
        advice.append(
            _(
                "One side is more than twice the size of the other. Keep all of it. With a context method, try "
                "splitting the larger side, or cubed mutual information for the smaller one."
            )
        )
    if not project.resources.filter(kind=Resource.Kind.DICTIONARY).exists():
        advice.append(_("There is no dictionary. The default method works without one, but does better with one."))
    elif is_poor("single"):
        advice.append(_("The dictionaries translate few of the words. Add a larger general dictionary."))
    if is_poor("comparability"):
        advice.append(_("The sides share little vocabulary. Check that they are about the same subject."))
    return advice
