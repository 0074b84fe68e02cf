"""Forgetting the jobs that nobody will ask about any more, and the uploads that nothing will read."""

from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from bilexweb.jobs.kinds import NoPayload, Queue, job_kind
from bilexweb.jobs.models import Job
from bilexweb.jobs.queue import enqueue
from bilexweb.jobs.removal import release
from bilexweb.jobs.uploads import UPLOADS
from bilexweb.projects.files import unneeded_among
from bilexweb.projects.models import OwnerKey, all_owners
from bilexweb.projects.storage import OwnerStore

_KEPT = timedelta(days=7)
_UNCLAIMED = timedelta(days=1)  # an upload is stored a moment before its job names it


@transaction.atomic
def delete_old_jobs() -> None:
    """Deletes the closed jobs that are a week old. Whatever their kind, the file in a payload's `file` is released."""
    old = Job.objects.filter(group_id=None, sent__lt=timezone.now() - _KEPT).exclude(status=Job.Status.PENDING)
    files: dict[OwnerKey, set[str]] = {}
    for job in old.filter(payload__has_key="file").defer("result"):
        if job.owner_key and job.payload["file"]:
            files.setdefault(job.owner_key, set()).add(job.payload["file"])
    old.delete()
    for owner, names in files.items():
        release(owner, names)


def look_for_stray_uploads() -> None:
    """Has a worker remove the uploads that nothing names, such as those whose request or removal failed."""
    is_asked = Job.objects.filter(kind=sweep_uploads.name, status=Job.Status.PENDING).exists()
    if not is_asked and all_owners():
        enqueue(sweep_uploads, None, NoPayload())


@job_kind("sweep_uploads", Queue.QUICK)
def sweep_uploads(job: Job, payload: NoPayload) -> None:
    for owner in all_owners():
        store = OwnerStore(owner)
        unneeded = unneeded_among(owner, store.names(f"{UPLOADS}/"))
        if strays := [name for name in unneeded if _is_old(store, name)]:
            release(owner, strays)


def _is_old(store: OwnerStore, name: str) -> bool:
    try:
        return store.stored_at(name) < timezone.now() - _UNCLAIMED
    except FileNotFoundError:  # it was removed since the listing
        return False
