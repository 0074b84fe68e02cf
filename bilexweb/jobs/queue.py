"""Handing jobs to workers, handing them over again when a message or a worker is lost, and taking them back."""

import logging
import time
from datetime import timedelta
from typing import Any

from celery import current_app
from django.db import connection, transaction
from django.utils import timezone

from bilexweb.common.postgres import Lock
from bilexweb.jobs.kinds import JobKind, Payload, kind_named
from bilexweb.jobs.models import Job
from bilexweb.projects.models import Owner

_RESEND_AFTER = timedelta(seconds=5)
_GRACE_SECONDS = 5  # for a job to stop by itself at its time limit, before its process is killed
logger = logging.getLogger(__name__)


def enqueue(kind: JobKind[Payload], owner: Owner | None, payload: Payload, group_id: int | None = None) -> Job:
    """Records a job. The workers hear of it when the transaction commits."""
    owned = owner.key.lookup if owner else {}
    job = Job.objects.create(kind=kind.name, payload=payload, group_id=group_id, **owned)
    transaction.on_commit(lambda: send(job))
    return job


def broker_connection() -> Any:
    """A context manager for a connection that fails at once if the broker is down."""
    return current_app.connection_for_write(transport_options={"max_retries": 0})


def send(job: Job) -> None:
    """Wakes a worker for the job. A broker that is down is only logged."""
    kind = kind_named(job.kind)
    timing = {}
    if kind.time_limit:
        seconds = kind.time_limit.seconds()
        timing = {"soft_time_limit": seconds, "time_limit": seconds + _GRACE_SECONDS}
    try:
        with broker_connection() as broker:
            current_app.send_task("perform", [job.pk], queue=kind.queue.value, connection=broker, retry=False, **timing)
    except Exception as error:  # whatever the broker's trouble, `resend_lost` makes up for it
        logger.warning("Job %s waits for the broker: %s", job.pk, error)


def wait_for(job: Job, seconds: float) -> Job:
    """The job as it stands once it is closed, or when the time is up."""
    deadline = time.monotonic() + seconds
    pause = 0.02
    while job.status == Job.Status.PENDING and time.monotonic() < deadline:
        time.sleep(pause)
        pause = min(pause * 1.3, 0.3)
        job = Job.objects.filter(pk=job.pk).first() or job
    return job


def resend_lost() -> None:
    """Sends again each job whose worker is gone, or whose message is. Sending one too many does no harm."""
    overdue = list(Job.objects.filter(status=Job.Status.PENDING, sent__lt=timezone.now() - _RESEND_AFTER))
    if not overdue:
        return
    in_progress = _jobs_in_progress()
    queues = {kind_named(job.kind).queue.value for job in overdue}
    empty_queues = set(filter(_is_empty, queues))
    for job in overdue:
        has_no_message = job.started or kind_named(job.kind).queue in empty_queues
        if has_no_message and job.pk not in in_progress:
            Job.objects.filter(pk=job.pk).update(sent=timezone.now(), started=False)
            send(job)


def stop_abandoned() -> None:
    """Has Celery kill each process that works on a deleted job, such as a cancelled run's, and start another.

    Nothing gentler frees a process that waits for a server, or is deep in a computation.
    """
    in_progress = _jobs_in_progress()
    wanted = set(Job.objects.filter(pk__in=in_progress).values_list("id", flat=True))
    if tasks := [task for job_id, task in in_progress.items() if job_id not in wanted]:
        with broker_connection() as broker:
            current_app.control.revoke(tasks, terminate=True, signal="SIGKILL", connection=broker)


def _jobs_in_progress() -> dict[int, str]:
    """The id of each job whose lock a worker holds, with the id of the Celery task that does it."""
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT objid::bigint, application_name FROM pg_locks JOIN pg_stat_activity USING (pid) "
            "WHERE locktype = 'advisory' AND classid = %s AND datname = current_database()",
            [int(Lock.JOB)],
        )
        return dict(cursor.fetchall())


def _is_empty(queue: str) -> bool:
    with broker_connection() as broker:
        return not broker.default_channel.queue_declare(queue, durable=True, auto_delete=False).message_count
