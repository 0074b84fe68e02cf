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
from bilexweb.projects.models import Project
from bilexweb.projects.storage import ProjectStore

_KEPT = timedelta(days=7)
_UNCLAIMED = timedelta(days=1)  # an upload is stored a moment before its job names it


@transaction.atomic
def delete_old_jobs() -> None:
    """Deletes the closed jobs that are a week old. Whatever their kind, the file in a payload's `file` is released."""
    old = Job.objects.filter(group_id=None, sent__lt=timezone.now() - _KEPT).exclude(status=Job.Status.PENDING)
    files: dict[int, set[str]] = {}
    for project_id, name in old.exclude(project=None).values_list("project", "payload__file"):
        if name:
            files.setdefault(project_id, set()).add(name)
    old.delete()
    for project_id, names in files.items():
        release(project_id, names)


def look_for_stray_uploads() -> None:
    """Has a worker remove the uploads that nothing names, such as those whose request or removal failed."""
    is_asked = Job.objects.filter(kind=sweep_uploads.name, status=Job.Status.PENDING).exists()
    if not is_asked and Project.objects.exists():
        enqueue(sweep_uploads, None, NoPayload())


@job_kind("sweep_uploads", Queue.QUICK)
def sweep_uploads(job: Job, payload: NoPayload) -> None:
    for project_id in Project.objects.values_list("id", flat=True):
        store = ProjectStore(project_id)
        unneeded = unneeded_among(project_id, store.names(f"{UPLOADS}/"))
        if strays := [name for name in unneeded if _is_old(store, name)]:
            release(project_id, strays)


def _is_old(store: ProjectStore, name: str) -> bool:
    try:
        return store.stored_at(name) < timezone.now() - _UNCLAIMED
    except FileNotFoundError:  # it was removed since the listing
        return False
