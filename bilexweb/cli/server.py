"""`bilex serve` and `bilex worker`."""

import errno
import fcntl
import logging
import os
import signal
import socket
import sys
import threading
import time
from argparse import Namespace
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from django.conf import settings
from django.db import connection

from bilexweb.cli.embedded import connect, embedded_services, migrate, setup_django
from bilexweb.cli.installing import fetch_for_server, fetch_programs
from bilexweb.cli.ownership import as_folder_owner
from bilexweb.cli.processes import Service
from bilexweb.config.folders import CODE_FOLDER, data_folder, private_folder
from extraction.messages import InputError
from extraction.parallel import cores

_SWEEP_SECONDS = 1
_TIDY_SECONDS = 3600
_QUICK_PROCESSES = 2
logger = logging.getLogger(__name__)


@as_folder_owner()
def serve(given: Namespace) -> None:
    with ExitStack() as stack:
        stack.enter_context(_sole_server())
        listener = stack.enter_context(_listen(given.host, given.port))
        fetch_programs()
        fetch_for_server()
        stopping = _stop_signal()  # only now, so that Ctrl-C stops a download at once
        services = stack.enter_context(embedded_services())
        migrate()
        from django.contrib.auth.models import User

        from bilexweb.accounts.models import Link
        from bilexweb.accounts.services import issue_link
        from bilexweb.demo import load_demo

        own = [_web_server(listener), *_workers(given.workers)]
        stack.enter_context(_running(own))
        if given.demo:
            load_demo()
        host = {"0.0.0.0": "127.0.0.1", "::": "[::1]", "::1": "[::1]"}.get(given.host, given.host)
        address = settings.PUBLIC_URL or f"http://{host}:{listener.getsockname()[1]}"
        _await_web_server(listener, stopping)
        lines = [f"Bilex is at {address}/ with its data in {data_folder()}. Ctrl-C stops it."]
        if not User.objects.exists():
            path = issue_link(Link(is_first=True))
            lines.append(f"Create the first account with this one-time link: {address}{path}")
        print("\n".join(lines), flush=True)
        _supervise([*services, *own], stopping)


@as_folder_owner()
def worker(given: Namespace) -> None:
    setup_django()
    try:
        connect()
    except InputError as error:
        if settings.EMBEDDED_DATABASE:
            raise InputError(
                "No server is running. Start `bilex serve`, or set DATABASE_URL and CELERY_BROKER_URL."
            ) from error
        raise
    fetch_for_server()
    stopping = _stop_signal()
    own = _workers(given.workers or None)
    with _running(own):
        print("The worker is running. Ctrl-C stops it.", flush=True)
        _supervise(own, stopping)


def _stop_signal() -> threading.Event:
    stopping = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, lambda *_: stopping.set())
    return stopping


@contextmanager
def _sole_server() -> Iterator[None]:
    with (private_folder(data_folder() / "private") / "serve.lock").open("w") as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError as error:
            raise InputError(
                "Another `bilex serve` is already running on this data folder.", file=str(data_folder())
            ) from error
        yield


def _listen(host: str, port: int) -> socket.socket:
    """Taken before anything starts. The web server of a killed predecessor gets a moment to let go."""
    deadline = time.monotonic() + 3
    while True:
        try:
            return socket.create_server(
                (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET, backlog=1024
            )
        except (OSError, OverflowError) as error:
            if getattr(error, "errno", None) != errno.EADDRINUSE:
                raise InputError(
                    "Cannot listen on {host}, port {port}: {cause}", host=host, port=port, cause=str(error)
                ) from error
            if time.monotonic() > deadline:
                raise InputError("Port {port} is already in use. Choose another with --port.", port=port) from error
            time.sleep(0.2)


def _python(module: str, *arguments: str) -> list[str | Path]:
    return [sys.executable, "-P", "-m", module, *arguments]


def _surroundings(**variables: str) -> dict[str, Any]:
    """The working folder and the environment for gunicorn and Celery.

    Both import from their working folder first, even under `python -P`. So theirs is the one that Bilex itself is
    imported from, and never the user's, which may hold anything. Relative paths are made absolute for that.
    """
    environment = os.environ | variables | {"BILEX_DATA_DIR": str(data_folder())}
    if sys.platform == "darwin":  # which otherwise stops a process that gunicorn forks, once it calls the system
        environment.setdefault("OBJC_DISABLE_INITIALIZE_FORK_SAFETY", "YES")
    storage = environment.get("BILEX_STORAGE")
    if storage and not storage.startswith("s3://"):
        environment["BILEX_STORAGE"] = os.path.abspath(storage)
    for name in ("BILEX_CACHE_DIR", "BILEX_ENCODER", "BILEX_TAGGERS"):
        if os.path.isdir(environment.get(name, "")):
            environment[name] = os.path.abspath(environment[name])
    if search_path := environment.get("PYTHONPATH"):
        environment["PYTHONPATH"] = os.pathsep.join(map(os.path.abspath, search_path.split(os.pathsep)))
    return {"cwd": CODE_FOLDER, "env": environment}


def _web_server(listener: socket.socket) -> Service:
    command = _python(
        "gunicorn",
        "bilexweb.config.wsgi",
        f"--bind=fd://{listener.fileno()}",
        "--config=python:bilexweb.config.gunicorn",
    )
    # Asked to stop, gunicorn would kill any worker that still holds a connection, and blame the memory in the log.
    return Service("The web server", command, signal.SIGKILL, pass_fds=[listener.fileno()], **_surroundings())


def _await_web_server(listener: socket.socket, stopping: threading.Event) -> None:
    """So that the address works as soon as it is printed."""
    with socket.create_connection(listener.getsockname()[:2], timeout=0.5) as client:
        client.sendall(b"GET /login/ HTTP/1.0\r\nHost: localhost\r\n\r\n")
        for _ in range(120):
            try:
                if stopping.is_set() or client.recv(1):
                    return
            except TimeoutError:
                continue
    raise InputError("{service} did not start. {cause}", service="The web server", cause="")


def _workers(processes: int | None) -> list[Service]:
    if processes == 0:
        return []
    common = [
        "--quiet",
        "--app=bilexweb.config.celery",
        "worker",
        "--loglevel=ERROR",
        "--without-gossip",
        "--without-mingle",
        "--without-heartbeat",
    ]
    return [
        Service(
            f"The {queue} worker",
            _python(
                "celery", *common, f"--queues={queue}", f"--concurrency={count}", f"--hostname={queue}-{os.getpid()}@%h"
            ),
            signal.SIGKILL,  # a job that is cut off is simply done again
            **_surroundings(C_FORCE_ROOT="1", PYTHONWARNINGS="ignore", BILEX_QUEUE=queue),
        )
        for queue, count in (("runs", processes or cores()), ("quick", _QUICK_PROCESSES))
    ]


@contextmanager
def _running(services: list[Service]) -> Iterator[None]:
    try:
        for service in services:
            service.start()
        yield
    finally:
        for service in services:
            service.ask_to_stop()
        for service in services:
            service.stop(3)


def _supervise(services: list[Service], stopping: threading.Event) -> None:
    """Restarts what dies, sends again the jobs that were lost with it, and stops those that were cancelled."""
    from bilexweb.jobs import expiry, queue

    tidied = time.monotonic() - _TIDY_SECONDS
    while not stopping.wait(_SWEEP_SECONDS):
        for service in services:
            service.keep_running()
        try:
            queue.stop_abandoned()
            queue.resend_lost()
            if time.monotonic() - tidied > _TIDY_SECONDS:
                expiry.delete_old_jobs()
                expiry.look_for_stray_uploads()
                tidied = time.monotonic()
        except Exception as error:  # the database or the broker is down; the next round tries again
            logger.warning("Lost jobs cannot be looked for: %s", " ".join(str(error).split()))
            connection.close()
