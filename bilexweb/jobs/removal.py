"""Having a worker remove stored files."""

from collections.abc import Iterable
from typing import TypedDict

from bilexweb.jobs.kinds import Queue, job_kind
from bilexweb.jobs.models import Job
from bilexweb.jobs.queue import enqueue
from bilexweb.projects.files import remove_unneeded


class Removal(TypedDict):
    project: int  # not the job's own, since the job must outlive it
    names: list[str]


@job_kind("remove", Queue.QUICK)
def remove(job: Job, payload: Removal) -> None:
    remove_unneeded(payload["project"], payload["names"])


def release(project_id: int, names: Iterable[str]) -> None:
    """Has a worker remove these files, unless something still needs them."""
    enqueue(remove, None, Removal(project=project_id, names=sorted(names)))


def release_project(project_id: int, **_: object) -> None:
    """Has a worker remove all the files of a deleted project."""
    release(project_id, ())
