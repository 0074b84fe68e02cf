"""What an open review page asks every few seconds: which terms have changed, and who is on which term."""

from datetime import timedelta
from typing import Any, TypedDict

from django.contrib.auth.models import User
from django.db.models import Max
from django.utils import timezone

from bilexweb.projects.models import Project
from bilexweb.review.models import Change, Presence
from bilexweb.review.terms import listed_terms
from bilexweb.runs.models import Run

_STILL_THERE = timedelta(seconds=10)  # after a page last asked


class Cursor(TypedDict):
    """The ids of the latest change and comment that a page knows of.

    Both are written under the project's LEXICON lock, so none can appear later with a lower id.
    """

    change: int
    comment: int


def latest(project: Project) -> Cursor:
    """The cursor of a page that is opened now."""
    change = Change.objects.filter(decision__project=project).aggregate(id=Max("id"))["id"]
    comment = project.comments.aggregate(id=Max("id"))["id"]
    return Cursor(change=change or 0, comment=comment or 0)


def since(project: Project, cursor: Cursor) -> dict[str, Any]:
    """The listed `terms` with newer decisions or comments, the `cursor` to ask with next, and the current `run`."""
    newer = Change.objects.filter(decision__project=project, pk__gt=cursor["change"])
    changes = dict(newer.values_list("id", "decision__source_key"))
    comments = dict(project.comments.filter(pk__gt=cursor["comment"]).values_list("id", "source_key"))
    run = Run.objects.filter(project=project).published().only("id").first()
    keys = list({*changes.values(), *comments.values()})
    terms = listed_terms(project, run, {}).filter(spellings__overlap=keys).values("text", "status") if keys else []
    return {
        "cursor": Cursor(
            change=max(changes, default=cursor["change"]), comment=max(comments, default=cursor["comment"])
        ),
        "run": run and run.pk,
        "terms": list(terms),
    }


def meet_colleagues(project: Project, user: User, term: str) -> list[dict[str, str]]:
    """Notes that the user is on this term, or on none, and gives the `user` and `term` of the others who are on one."""
    now = timezone.now()
    Presence.objects.bulk_create(
        [Presence(project=project, user=user, term=term, time=now)],
        update_conflicts=True,
        unique_fields=["project", "user"],
        update_fields=["term", "time"],
    )
    others = Presence.objects.filter(project=project, time__gt=now - _STILL_THERE).exclude(user=user).exclude(term="")
    return [{"user": name, "term": text} for name, text in others.order_by("id").values_list("user__username", "term")]
