from collections.abc import Callable
from typing import Any

from django.db import transaction
from django.db.models import Count, QuerySet, Sum
from django.utils.translation import gettext as _

from bilexweb.common.postgres import Lock, lock
from bilexweb.corpora.files import token_files
from bilexweb.corpora.models import Document, Resource
from bilexweb.jobs.removal import release
from bilexweb.projects.models import Project
from extraction.formats.documents import duplicate
from extraction.messages import InputError

# Comparability and dictionary coverage, for "source" and "target". They need tagged text, so they come from a run.
Figures = dict[str, dict[str, float | None]]
FiguresOf = Callable[[Project], Figures | None]

_NO_FIGURES = dict.fromkeys(("comparability", "single", "complex"))
_SMALL_SIDE = 50_000  # words
_UNBALANCED = 2
_POOR = {"comparability": 0.5, "single": 0.2}


@transaction.atomic
def change_documents(project: Project, documents: QuerySet[Document], changes: dict[str, str]) -> None:
    """Sets the documents' language or discourse. Setting the language, even to what it is, settles a doubt about it."""
    lock(Lock.PROJECT, project.pk)
    if language := changes.get("language"):
        changes = changes | {"seems": ""}
        for document in documents.exclude(language=language):
            twins = project.documents.filter(language=language, digest=document.digest)
            if document.file_id:  # another memory may share this side
                twins = twins.filter(file_id__in=["", document.file_id])
            if twin := twins.first():
                message = duplicate(document.name, twin.name)
                raise InputError(message.template, **message.values)
    documents.update(**changes)


@transaction.atomic
def delete_documents(project: Project, documents: QuerySet[Document]) -> None:
    """The other side of a bilingual file stays, as ordinary text until the file is uploaded again."""
    lock(Lock.PROJECT, project.pk)
    files = [name for names in documents.values_list("file", "segments") for name in names if name]
    release(project.pk, [*files, *token_files(documents)])
    documents.delete()


@transaction.atomic
def delete_resource(resource: Resource) -> None:
    lock(Lock.PROJECT, resource.project_id)
    release(resource.project_id, [resource.file, resource.original])
    resource.delete()


def overview(project: Project, figures: Figures | None) -> dict[str, Any]:
    """Each side's size today with its figures, how many times larger the larger side is, and advice."""
    totals = project.documents.filter(seems="").values("language").annotate(documents=Count("id"), total=Sum("words"))
    sizes = {row["language"]: {"documents": row["documents"], "words": row["total"]} for row in totals}
    sides: list[dict[str, Any]] = []
    for side, code in (("source", project.source_language), ("target", project.target_language)):
        size = sizes.get(code, {"documents": 0, "words": 0})
        measured = figures[side] if figures else _NO_FIGURES
        sides.append({"language": code, **size, **measured})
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
