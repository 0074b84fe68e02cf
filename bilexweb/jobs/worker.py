"""The one Celery task. It may be delivered twice, or die at any point: a job still takes effect once."""

import logging

from celery import Task, shared_task
from celery.exceptions import SoftTimeLimitExceeded
from django.db import InterfaceError, OperationalError, connection, transaction
from django.db.models import F

from bilexweb.common.api import full_disk, storage_trouble
from bilexweb.common.postgres import Lock, has_room, is_disk_full, lock, name_connection
from bilexweb.jobs.kinds import Commit, Postponed, kind_named
from bilexweb.jobs.models import Job
from bilexweb.jobs.removal import release_everything
from extraction.messages import InputError, Message
from extraction.parallel import release_memory

_MOST_ATTEMPTS = 3
logger = logging.getLogger(__name__)


@shared_task(name="perform", bind=True)
def perform(task: Task, job_id: int) -> None:
    """Attempts the job, unless another worker has it."""
    try:
        connection.close_if_unusable_or_obsolete()
        name_connection(task.request.id)  # by which `stop_abandoned` finds this process
        # Held by the connection, so it is free again the moment that this process dies.
        if _advisory("pg_try_advisory_lock", job_id):
            try:
                attempt(job_id)
            finally:
                _advisory("pg_advisory_unlock", job_id)
            release_memory()
    except (OperationalError, InterfaceError) as error:
        logger.warning("Job %s waits for the database: %s", job_id, error)
        connection.close()


def _advisory(function: str, job_id: int) -> bool:
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {function}(%s, %s)", [int(Lock.JOB), job_id])
        return bool(cursor.fetchone()[0])


def attempt(job_id: int) -> None:
    """Runs a pending job's handler and closes the job. After trouble that may pass, the job stays pending."""
    pending = Job.objects.filter(pk=job_id, status=Job.Status.PENDING)
    pending.update(attempts=F("attempts") + 1, started=True)
    job = pending.select_related("project", "termbase").first()
    if job is None:
        return
    kind = kind_named(job.kind)
    try:
        if job.attempts > _MOST_ATTEMPTS:
            if not has_room():  # Postgres itself stops if it cannot write its log
                raise InputError(full_disk().template)
            raise InputError("A worker stopped three times on this. It may be short of memory or time.")
        _finish(job, kind.handler(job, job.payload))
    except (OperationalError, InterfaceError) as error:
        if not is_disk_full(error):
            raise
        logger.error("Job %s failed: %s", job_id, error)
        _fail(job, full_disk())
    except Postponed:
        pending.update(attempts=F("attempts") - 1)  # it was no attempt
    except InputError as error:
        _fail(job, error.message)
    except SoftTimeLimitExceeded:
        assert kind.time_limit
        _fail(job, kind.time_limit.explain(kind.time_limit.seconds()))
    except MemoryError:
        _fail(job, Message("The worker ran out of memory."))
    except OSError as error:
        logger.warning("Job %s could not use the storage: %s", job_id, error)
        if job.attempts >= _MOST_ATTEMPTS:
            _fail(job, storage_trouble(error))
    except Exception as error:
        if pending.exists():  # otherwise its group or owner was removed under it
            logger.exception("Job %s failed", job_id)
        cause = type(error).__name__
        _fail(job, Message("Something unexpected went wrong ({cause}). The server's log has more.", cause=cause))
    if job.owner_key and not job.owner_key.exists():
        release_everything(job.owner_key)  # the handler may have stored files since the owner's were removed


def _claim(job: Job) -> bool:
    """Takes the locks for closing the job. False if it was cancelled or done meanwhile."""
    if job.project_id:
        lock(Lock.PROJECT, job.project_id)
    elif job.termbase_id:
        lock(Lock.TERMBASE, job.termbase_id)
    return Job.objects.select_for_update().filter(pk=job.pk, status=Job.Status.PENDING).exists()


@transaction.atomic
def _finish(job: Job, commit: Commit | None) -> None:
    if not _claim(job):
        return
    result = commit() if commit else None
    _close(job, Job.Status.DONE, result=result or {})


@transaction.atomic
def _fail(job: Job, message: Message) -> None:
    if not _claim(job):
        return
    if on_failure := kind_named(job.kind).on_failure:
        on_failure(job, message)
    _close(job, Job.Status.FAILED, error=message.to_json())


def _close(job: Job, status: Job.Status, **outcome: object) -> None:
    Job.objects.filter(pk=job.pk).update(status=status, **outcome)
    if on_close := kind_named(job.kind).on_close:
        on_close(job)
