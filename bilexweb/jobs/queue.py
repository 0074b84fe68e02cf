"""Handing jobs to workers, and handing them over again when a message or a worker is lost."""

import logging
import time
from collections.abc import Callable
from datetime import timedelta
from typing import Any

from django.db import connection, transaction
from django.utils import timezone

from bilexweb.config.celery import app
from bilexweb.config.postgres import Lock
from bilexweb.jobs.models import Job
from bilexweb.projects.models import Project
from extraction.formats.limits import limit

# A handler does the slow part of a job and returns this, which then runs in the transaction that marks it done.
Commit = Callable[[], dict[str, Any]]

_PATIENCE = timedelta(seconds=5)
_KEPT = timedelta(days=7)
logger = logging.getLogger(__name__)


def enqueue(kind: str, project: Project | None, payload: dict[str, Any], run: Any = None) -> Job:
    job = Job.objects.create(kind=kind, project=project, payload=payload, run=run)
    transaction.on_commit(lambda: send(job))
    return job


def send(job: Job) -> None:
    seconds = limit("MAX_READ_SECONDS")
    timing = {"soft_time_limit": seconds, "time_limit": seconds + 5} if job.kind in Job.READING else {}
    try:
        with app.connection_for_write(transport_options={"max_retries": 0}) as broker:
            app.send_task("perform", [job.pk], queue=job.queue, connection=broker, retry=False, **timing)
    except Exception as error:  # whatever the broker's trouble, `resend_lost` makes up for it
        logger.warning("Job %s waits for the broker: %s", job.pk, error)


def wait_for(job: Job, seconds: float) -> Job:
    deadline, pause = time.monotonic() + seconds, 0.02
    while job.status == Job.Status.PENDING and time.monotonic() < deadline:
        time.sleep(pause)
        pause = min(pause * 1.3, 0.3)
        job = Job.objects.filter(pk=job.pk).first() or job
    return job


def resend_lost() -> None:
    """Sends again each job whose worker is gone, or whose message is. Sending one too many does no harm."""
    overdue = list(Job.objects.filter(status=Job.Status.PENDING, sent__lt=timezone.now() - _PATIENCE))
    if not overdue:
        return
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT objid::bigint FROM pg_locks JOIN pg_database ON oid = database "
            "WHERE locktype = 'advisory' AND classid = %s AND datname = current_database()",
            [int(Lock.JOB)],
        )
        in_hand = {number for (number,) in cursor.fetchall()}
    is_empty = {queue: _is_empty(queue) for queue in {job.queue for job in overdue}}
    for job in overdue:
        if job.pk not in in_hand and (job.started or is_empty[job.queue]):
            Job.objects.filter(pk=job.pk).update(sent=timezone.now(), started=False)
            send(job)


def _is_empty(queue: str) -> bool:
    with app.connection_for_write(transport_options={"max_retries": 0}) as broker:
        return not broker.default_channel.queue_declare(queue, durable=True, auto_delete=False).message_count


def forget_old() -> None:
    old = Job.objects.filter(run=None, sent__lt=timezone.now() - _KEPT).exclude(status=Job.Status.PENDING)
    for job in old.filter(payload__preview=True):
        enqueue("remove", None, {"project": job.project_id, "names": [job.payload["file"]]})
    old.delete()
