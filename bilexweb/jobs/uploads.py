"""Files that users send. Each is stored as it is, read by a job, and then removed unless something holds it."""

from collections.abc import Callable, Iterable
from typing import TypedDict

from django.db.models import QuerySet
from django.dispatch import Signal

from bilexweb.jobs.kinds import Handler, JobKind, Payload, Queue, TimeLimit, all_kinds, register
from bilexweb.jobs.models import Job
from bilexweb.jobs.removal import release
from bilexweb.projects.files import FileHolder, register_holder
from bilexweb.projects.models import Owner, OwnerKey, Termbase
from bilexweb.projects.storage import OwnerStore
from extraction.formats import limits
from extraction.messages import InputError, Message, about_file

UPLOADS = "uploads"  # their folder in the storage

upload_closed = Signal()  # with `project`, under its lock, when an upload has been read or has failed


class Upload(TypedDict):
    """The payload of a job that reads an upload extends this.

    With `"preview": True` in it, the file is kept as long as the job is, for a later job to read again.
    """

    file: str  # in the storage
    name: str  # as the user knows it


def store_upload(owner: Owner, name: str, data: bytes) -> Upload:
    """Stores a file for a worker to read. Raises InputError if it is empty or too large."""
    with about_file(name):
        limits.check_file(data)
        try:
            stored = OwnerStore(owner.key).add(UPLOADS, data)
        except OSError as error:
            cause = error.strerror or str(error)
            raise InputError("A file could not be stored or read: {cause}.", cause=cause) from error
    return Upload(file=stored, name=name)


def upload_kind(
    name: str, on_failure: Callable[[Job, Message], None] | None = None
) -> Callable[[Handler[Payload]], JobKind[Payload]]:
    """Like `job_kind`, for a handler whose payload is an Upload. Runs wait for such jobs."""

    def fail(job: Job, message: Message) -> None:
        message.values.setdefault("file", job.payload["name"])
        if on_failure:
            on_failure(job, message)

    def decorate(handler: Handler[Payload]) -> JobKind[Payload]:
        kind = JobKind(
            name,
            handler,
            Queue.QUICK,
            TimeLimit(lambda: limits.limit("MAX_READ_SECONDS"), _too_slow),
            reads_upload=True,
            on_failure=fail,
            on_close=_release_the_file,
        )
        return register(kind)

    return decorate


def _too_slow(seconds: int) -> Message:
    return Message("Reading it took longer than the limit of {limit} s (BILEX_MAX_READ_SECONDS).", limit=seconds)


def _release_the_file(job: Job) -> None:
    release(job.owner.key, [job.payload["file"]])
    if job.project:
        upload_closed.send(Job, project=job.project)


def _upload_jobs(owner: OwnerKey) -> QuerySet[Job]:
    kinds = [kind.name for kind in all_kinds() if kind.reads_upload]
    return Job.objects.filter(**owner.lookup, kind__in=kinds)


def pending_uploads(owner: OwnerKey) -> QuerySet[Job]:
    """The jobs of the uploads that are yet to be read."""
    return _upload_jobs(owner).filter(status=Job.Status.PENDING)


@register_holder
class UploadFiles(FileHolder):
    def all_files(self, owner_id: int) -> Iterable[str]:
        return self._files(owner_id)

    def files_among(self, owner_id: int, names: set[str]) -> Iterable[str]:
        return self._files(owner_id, payload__file__in=list(names))

    def _files(self, owner_id: int, **filters: object) -> list[str]:
        owner = OwnerKey(self.kind, owner_id)
        # Two queries, as each has an index of its own.
        pending = pending_uploads(owner).filter(**filters)
        previewed = _upload_jobs(owner).filter(payload__preview=True, **filters)
        return [job.payload["file"] for job in (*pending.only("payload"), *previewed.only("payload"))]


@register_holder
class TermbaseUploadFiles(UploadFiles):
    kind = Termbase.kind
