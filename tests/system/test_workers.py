"""Nothing holds a worker once it is cancelled, and trouble with the machine is named for what it is."""

import os
import socket
import subprocess
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest
import requests

from tests.server import Server, until
from tests.stand_in import Request, stand_in


@pytest.fixture(scope="module")
def model():
    with stand_in() as server:
        server.usually = Request.hang
        yield server


@pytest.fixture(scope="module")
def server(folder, model):
    running = Server(f"{folder}/server", model.environment | {"BILEX_MODEL_TIMEOUT": "100000"})
    yield running
    running.stop()


def test_cancelling_frees_the_only_worker_from_a_model_that_hangs(server, owner, model):
    owner.call("PUT", "projects/1/model/", json={"host": model.host}).raise_for_status()
    run = owner.post("projects/1/runs/", term_count=20)
    until(lambda: model.requests, 600)
    owner.post(f"runs/{run['id']}/cancel/")
    owner.run(1, "updates", quick=True)
    assert len(model.requests) == 1
    assert "ERROR" not in server.log.read_text()


def test_a_normal_stop_does_not_blame_the_memory(server, owner):
    with socket.create_connection(("127.0.0.1", server.port)) as slow:
        slow.sendall(b"GET /login/ HTTP/1.1\r\n")  # which holds a thread
        server.wait_until_healthy()
        assert server.stop() == 0
    assert "SIGKILL" not in server.log.read_text()


@contextmanager
def small_disk(path):
    path.mkdir(parents=True)
    if subprocess.run(["mount", "-t", "tmpfs", "-o", "size=250m", "tmpfs", path], capture_output=True).returncode:
        pytest.skip("this user may not mount a small file system")
    try:
        yield
    finally:
        subprocess.run(["umount", "--lazy", path], check=True)


@contextmanager
def filled(disk):
    assert os.path.ismount(disk)
    with Path(disk, "filling").open("wb", buffering=0) as file, suppress(OSError):
        while file.write(bytes(1 << 20)):
            pass
    yield
    Path(disk, "filling").unlink()


def test_a_full_disk_under_postgres_is_reported_as_such(folder):
    server = Server(f"{folder}/cramped")
    disk = server.data / "postgres"
    with small_disk(disk):
        try:
            owner = server.start_with_sample().user("owner")
            server.wait_until_healthy()
            with filled(disk):
                health = until(lambda: [one for one in [requests.get(f"{server.url}/healthz")] if not one.ok])[0]
                assert (health.status_code, health.json()["disk"]) == (503, False)
                decision = {"source": "insuline", "target": "insulin", "verdict": "accepted"}
                refused = owner.call("POST", "projects/1/decisions/", json=decision)
                assert (refused.status_code, "disk is full" in refused.json()["detail"]) == (503, True)
            server.wait_until_healthy()
            owner.post("projects/1/decisions/", **decision)
        finally:
            server.stop()
