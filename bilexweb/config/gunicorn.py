"""The web server's settings."""

import signal
from typing import Any

from bilexweb.common.processes import die_with_parent
from extraction.parallel import cores

workers = min(max(cores(), 2), 6)
worker_class = "gthread"
threads = 12  # an upload holds one while it waits for a worker
loglevel = "warning"
control_socket_disable = True


def post_fork(server: Any, worker: Any) -> None:
    die_with_parent(signal.SIGKILL)


def post_worker_init(worker: Any) -> None:
    import bilexweb.config.urls  # noqa: F401  (now, rather than during someone's first request)
