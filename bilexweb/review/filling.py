"""The job that fills in the whole lexicon from the current run, or takes that back."""

from functools import partial
from typing import TypedDict

from django.contrib.auth.models import User

from bilexweb.jobs.kinds import Commit, Queue, job_kind
from bilexweb.jobs.models import Job
from bilexweb.lexicon import filling
from bilexweb.runs.results.facts import values_of
from extraction.messages import Message


class Filling(TypedDict):
    user: int
    undoes: int | None  # the job of an earlier filling


@job_kind("fill_lexicon", Queue.QUICK)
def fill_lexicon(job: Job, payload: Filling) -> Commit:
    project, user = job.owning_project, User.objects.get(pk=payload["user"])
    if payload["undoes"]:
        emptied = filling.unfill_lexicon(project, -payload["undoes"], user)
        return lambda: {"changed": emptied}
    changed = filling.fill_lexicon(project, -job.pk, partial(values_of, project), user)
    nothing = Message("The current run has nothing to add to these entries. A newer run may have.")
    return lambda: {"changed": changed, "problems": [] if changed else [nothing.to_json()]}
