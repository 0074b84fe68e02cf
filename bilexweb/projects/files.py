"""Which stored files are still needed, and removing those that are not."""

from collections.abc import Iterable

from django.db import transaction

from bilexweb.config.postgres import Lock, lock
from bilexweb.corpora.models import Document, Resource
from bilexweb.jobs.models import Job
from bilexweb.jobs.queue import Commit, enqueue
from bilexweb.projects.models import Project
from bilexweb.projects.storage import ProjectStore
from bilexweb.runs.models import Run


def needed_files(project_id: int) -> set[str]:
    documents = Document.objects.filter(project=project_id)
    resources = Resource.objects.filter(project=project_id)
    uploads = Job.objects.filter(project=project_id, kind__in=Job.READING)
    return {
        *documents.values_list("file", flat=True),
        *(name for document in documents.only("language", "chunks") for name in document.token_files()),
        *(name for names in resources.values_list("file", "original") for name in names),
        *(job.payload["file"] for job in uploads if job.status == Job.Status.PENDING or job.payload.get("preview")),
        *(name for names in Run.objects.filter(project=project_id).values_list("files", flat=True) for name in names),
    }


def release(project_id: int, names: Iterable[str]) -> None:
    """Has a worker remove these files, unless something still needs them."""
    enqueue("remove", None, {"project": project_id, "names": sorted(names)})


def remove(job: Job) -> Commit:
    project_id = job.payload["project"]
    store = ProjectStore(project_id)
    with transaction.atomic():
        lock(Lock.FILES, shared=True)  # a backup is reading them
        if Project.objects.filter(pk=project_id).exists():
            for name in set(job.payload["names"]) - needed_files(project_id):
                store.delete(name)
        else:
            store.clear()
    return dict
