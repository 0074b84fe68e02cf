"""The one Celery task. It may be delivered twice, or die at any point: a job still takes effect once."""

import logging
from collections.abc import Callable

from billiard.exceptions import SoftTimeLimitExceeded
from django.db import InterfaceError, OperationalError, connection, transaction
from django.db.models import F

from bilexweb.config.celery import app
from bilexweb.config.postgres import Lock, lock
from bilexweb.corpora import reading
from bilexweb.jobs.models import Job
from bilexweb.jobs.queue import Commit
from bilexweb.lexicon import importing
from bilexweb.projects import files
from bilexweb.projects.models import Project
from bilexweb.runs import lifecycle, lookup, stages
from extraction.formats.limits import limit
from extraction.messages import InputError, Message

HANDLERS: dict[str, Callable[[Job], Commit]] = {
    "read_documents": reading.read_documents,
    "read_resource": reading.read_resource,
    "read_term_list": lookup.read_term_list,
    "import_lexicon": importing.import_file,
    "look_up": lookup.look_up,
    "remove": files.remove,
    **stages.HANDLERS,
}
_MOST_ATTEMPTS = 3
logger = logging.getLogger(__name__)


@app.task(name="perform")
def perform(job_id: int) -> None:
    try:
        connection.close_if_unusable_or_obsolete()
        # Held by the connection, so it is free again the moment that this process dies.
        if _advisory("pg_try_advisory_lock", job_id):
            try:
                attempt(job_id)
            finally:
                _advisory("pg_advisory_unlock", job_id)
    except (OperationalError, InterfaceError) as error:
        logger.warning("Job %s waits for the database: %s", job_id, error)
        connection.close()


def _advisory(function: str, job_id: int) -> bool:
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {function}(%s, %s)", [int(Lock.JOB), job_id])
        return bool(cursor.fetchone()[0])


def attempt(job_id: int) -> None:
    pending = Job.objects.filter(pk=job_id, status=Job.Status.PENDING)
    pending.update(attempts=F("attempts") + 1, started=True)
    job = pending.select_related("project", "run").first()
    if job is None:
        return
    try:
        if job.attempts > _MOST_ATTEMPTS:
            raise InputError("A worker stopped three times on this. It may be short of memory or time.")
        _finish(job, HANDLERS[job.kind](job))
    except (OperationalError, InterfaceError):
        raise
    except InputError as error:
        _fail(job, error.message)
    except SoftTimeLimitExceeded:
        seconds = limit("MAX_READ_SECONDS")
        _fail(
            job, Message("Reading it took longer than the limit of {limit} s (BILEX_MAX_READ_SECONDS).", limit=seconds)
        )
    except MemoryError:
        _fail(job, Message("The worker ran out of memory."))
    except OSError as error:
        logger.warning("Job %s could not use the storage: %s", job_id, error)
        if job.attempts >= _MOST_ATTEMPTS:
            _fail(job, Message("A file could not be stored or read: {cause}.", cause=error.strerror or str(error)))
    except Exception as error:
        if pending.exists():  # otherwise its run or project was removed under it
            logger.exception("Job %s failed", job_id)
        _fail(
            job,
            Message(
                "Something unexpected went wrong ({cause}). The server's log has more.", cause=type(error).__name__
            ),
        )
    if job.project_id and not Project.objects.filter(pk=job.project_id).exists():
        files.release(job.project_id, ())


def _claim(job: Job) -> bool:
    """False if the job was cancelled or done meanwhile."""
    if job.project_id:
        lock(Lock.RUNS, job.project_id)
    return Job.objects.select_for_update().filter(pk=job.pk, status=Job.Status.PENDING).exists()


@transaction.atomic
def _finish(job: Job, commit: Commit) -> None:
    if _claim(job):
        _close(job, Job.Status.DONE, result=commit())


@transaction.atomic
def _fail(job: Job, message: Message) -> None:
    if _claim(job):
        if job.kind in Job.READING:
            message.values.setdefault("file", job.payload["name"])
        if job.run:
            lifecycle.end(job.run, lifecycle.Status.FAILED, message)
        _close(job, Job.Status.FAILED, error=message.to_json())


def _close(job: Job, status: Job.Status, **outcome: object) -> None:
    Job.objects.filter(pk=job.pk).update(status=status, **outcome)
    if job.project and job.kind in Job.READING:
        files.release(job.project.pk, [job.payload["file"]])
    if job.project:
        lifecycle.advance(job.project)
