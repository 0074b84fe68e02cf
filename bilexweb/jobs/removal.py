"""Having a worker remove stored files."""

from collections.abc import Iterable
from typing import NotRequired, TypedDict

from bilexweb.jobs.kinds import Postponed, Queue, job_kind
from bilexweb.jobs.models import Job
from bilexweb.jobs.queue import enqueue
from bilexweb.projects.files import HashedName, remove_unneeded
from bilexweb.projects.models import OwnerKey, Project


class Removal(TypedDict):
    project: int  # the id of the files' owner. It is not the job's own, since the job must outlive it
    kind: NotRequired[str]  # of that owner, which is otherwise a project
    names: list[str]
    keys: NotRequired[dict[str, str]]  # of the names that are HashedNames


@job_kind("remove", Queue.QUICK)
def remove(job: Job, payload: Removal) -> None:
    keys = payload.get("keys", {})
    names = [HashedName.of(name, keys[name]) if name in keys else name for name in payload["names"]]
    owner = OwnerKey(payload.get("kind", Project.kind), payload["project"])
    if not remove_unneeded(owner, names):
        raise Postponed  # waiting for the backup would take a process away from the uploads


def release(owner: OwnerKey, names: Iterable[str]) -> None:
    """Has a worker remove these files, unless something still needs them."""
    names = sorted(names)
    keys: dict[str, str] = {name: name.key for name in names if isinstance(name, HashedName)}
    enqueue(remove, None, Removal(project=owner.pk, kind=owner.kind, names=names, keys=keys))


def release_everything(key: OwnerKey, **_: object) -> None:
    """Has a worker remove all the files of a deleted project or termbase."""
    release(key, ())
