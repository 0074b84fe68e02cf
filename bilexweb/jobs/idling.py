"""A worker's process that has long had no job ends, which gives all its memory back. Celery starts a bare one."""

import os
import signal
from types import FrameType

from celery.signals import task_postrun, task_prerun, worker_process_init
from django.conf import settings


@worker_process_init.connect
def _watch(**_: object) -> None:
    """Only in a worker's own processes, and only once they have had a job."""
    signal.signal(signal.SIGALRM, _end)
    task_prerun.connect(lambda **_: signal.alarm(0), weak=False)
    task_postrun.connect(lambda **_: signal.alarm(settings.IDLE_SECONDS), weak=False)


def _end(number: int, frame: FrameType | None) -> None:
    """A job that is on its way here at this very moment is sent again, as any that is lost."""
    os._exit(0)
