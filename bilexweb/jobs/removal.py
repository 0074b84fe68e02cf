"""Having a worker remove stored files."""

from collections.abc import Iterable
from typing import NotRequired, TypedDict

from bilexweb.jobs.kinds import Postponed, Queue, job_kind
from bilexweb.jobs.models import Job
from bilexweb.jobs.queue import enqueue
from bilexweb.projects.files import HashedName, remove_unneeded


class Removal(TypedDict):
    project: int  # not the job's own, since the job must outlive it
    names: list[str]
    keys: NotRequired[dict[str, str]]  # of the names that are HashedNames


@job_kind("remove", Queue.QUICK)
def remove(job: Job, payload: Removal) -> None:
    keys = payload.get("keys", {})
    names = [HashedName.of(name, keys[name]) if name in keys else name for name in payload["names"]]
    if not remove_unneeded(payload["project"], names):
        raise Postponed  # waiting for the backup would take a process away from the uploads


def release(project_id: int, names: Iterable[str]) -> None:
    """Has a worker remove these files, unless something still needs them."""
    names = sorted(names)
    keys: dict[str, str] = {name: name.key for name in names if isinstance(name, HashedName)}
    enqueue(remove, None, Removal(project=project_id, names=names, keys=keys))


def release_project(project_id: int, **_: object) -> None:
    """Has a worker remove all the files of a deleted project."""
    release(project_id, ())
