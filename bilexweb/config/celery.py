"""The Celery app. The `jobs` app uses it as Celery's `current_app`."""

import os
import signal
import sys
from typing import Any

from celery import Celery, bootsteps
from celery.signals import worker_process_init
from django.conf import settings

from bilexweb.common.processes import die_with_parent
from extraction.parallel import tune_process

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "bilexweb.config.settings")
_search_path = list(sys.path)
app = Celery("bilex", include=["bilexweb.jobs.worker", "bilexweb.jobs.idling"])
sys.path[:] = _search_path  # Celery has put the working folder first, where any stray file would replace a module
app.config_from_object(settings, namespace="CELERY")
app.set_default()  # or it would be current in this thread alone


class ReplaceProcesses(bootsteps.StartStopStep):
    """Replaces a process that was killed, as a cancelled job's is, at once. Celery alone may take five seconds."""

    check: Any = None

    def start(self, consumer: Any) -> None:
        self.check = consumer.timer.call_repeatedly(0.5, consumer.pool.maintain_pool)

    def stop(self, consumer: Any) -> None:
        """Also called when the broker is lost, after which the step is started again."""
        if self.check:
            self.check.cancel()


app.steps["consumer"].add(ReplaceProcesses)


@worker_process_init.connect
def prepare_process(**_: object) -> None:
    die_with_parent(signal.SIGKILL)
    tune_process()
    if os.environ.get("BILEX_QUEUE") == "runs":
        os.nice(5)  # reviewers come first
