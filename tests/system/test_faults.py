"""Things go wrong in the middle of a run, and the candidates come out the same.

A trigger holds a chosen kind of job at the last moment before its commit, so that each fault strikes where meant.
"""

import shutil
import signal
import socket
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import psutil
import pytest

from tests.server import Client, Server, until

KINDS = ("plan", "tag", "extract", "select", "prepare", "encode", "learn", "store_side", "rank")
GATE = """
CREATE TABLE gate (kind text);
CREATE FUNCTION wait_at_gate() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  WHILE EXISTS (SELECT FROM gate WHERE kind = NEW.kind) LOOP PERFORM pg_sleep(0.1); END LOOP;
  RETURN NEW;
END $$;
CREATE TRIGGER gate BEFORE UPDATE OF status ON jobs_job FOR EACH ROW EXECUTE FUNCTION wait_at_gate();
"""
SETTINGS = {"term_count": 100}


@pytest.fixture(scope="module")
def client(server):
    server.start()
    server.sql(GATE)
    return server.add_user("owner")


@pytest.fixture(scope="module")
def settled(client):
    """A project whose run went well."""
    project = client.project()
    client.run(project, **SETTINGS)
    return project


@pytest.fixture(scope="module")
def expected(client, settled):
    return client.lists(settled)


@pytest.fixture(autouse=True)
def open_gate(server, client):
    """So that a test that fails does not hold up the next."""
    yield
    server.sql("DELETE FROM gate")


def close_gate(server, *kinds):
    server.sql("INSERT INTO gate SELECT unnest(%s)", list(kinds))


def wait_at_gate(server):
    until(lambda: server.sql("SELECT FROM pg_stat_activity WHERE wait_event = 'PgSleep'"))


@contextmanager
def held(server, kind):
    close_gate(server, kind)
    yield
    server.sql("DELETE FROM gate")


def kill(processes):
    assert processes
    for process in processes:
        process.kill()
    until(lambda: not any(map(is_alive, processes)))


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def run_processes(server):
    return [process for process in server.children("--queues=runs") if process.ppid() != server.process.pid]


def test_a_worker_is_killed_in_each_stage(server, client, expected):
    project = client.project()
    close_gate(server, *KINDS)
    run, killed = client.post(f"projects/{project}/runs/", **SETTINGS), []
    for _ in KINDS:
        wait_at_gate(server)
        # The one job whose row is locked is the one at the gate.
        ((kind,),) = server.sql(
            "SELECT kind FROM jobs_job WHERE id NOT IN (SELECT id FROM jobs_job FOR UPDATE SKIP LOCKED)"
        )
        assert client.terms(project) == []
        ((backend,),) = server.sql("SELECT pid FROM pg_stat_activity WHERE wait_event = 'PgSleep'") or [(0,)]
        kill(run_processes(server))
        server.sql("DELETE FROM gate WHERE kind = %s", kind)
        until(lambda: not server.sql("SELECT FROM pg_stat_activity WHERE pid = %s", backend))  # noqa: B023
        killed.append(kind)
    assert sorted(killed) == sorted(KINDS)
    assert client.finished(run)["status"] == "done"
    assert client.lists(project) == expected


def test_the_broker_dies_with_its_queue(server, client, expected):
    project = client.project()
    workers = server.children("--queues=runs")
    for process in workers:
        process.suspend()
    run = client.post(f"projects/{project}/runs/", **SETTINGS)
    kill(server.children("valkey"))
    for process in workers:
        process.resume()
    assert client.finished(run)["status"] == "done"
    assert client.lists(project) == expected


def test_postgres_restarts(server, client, settled, expected):
    with held(server, "rank"):
        run = client.post(f"projects/{settled}/runs/", **SETTINGS)
        wait_at_gate(server)
        assert client.lists(settled, 10) == expected[::10]  # the previous run is still there to review
        client.post(f"projects/{settled}/decisions/", source="hors corpus", target="outside", verdict="accepted")
        (postmaster,) = server.children("postgres -D")
        postmaster.send_signal(signal.SIGQUIT)  # at once, as in a crash
        until(lambda: not is_alive(postmaster))
        server.wait_until_healthy()
    assert client.finished(run)["status"] == "done"
    assert client.lists(settled) == expected
    assert client.get(f"projects/{settled}/decisions/")["count"] == 1


def test_the_whole_server_is_killed(server, client, expected):
    project = client.project()
    with held(server, "store_side"):
        run = client.post(f"projects/{project}/runs/", **SETTINGS)
        wait_at_gate(server)
        client.post(f"projects/{project}/decisions/", source="hors corpus", target="outside", verdict="accepted")
        processes = server.children()
        server.stop(signal.SIGKILL)
        server.start()
    assert client.finished(run)["status"] == "done"
    assert client.lists(project) == expected
    assert client.get(f"projects/{project}/lexicon/")["count"] == 1
    assert not any(map(is_alive, processes))


def test_jobs_are_delivered_twice(server, client, settled, expected):
    resend = (
        "from bilexweb.jobs import models, queue; print(len([queue.send(job) for job in models.Job.objects.all()] ))"
    )
    before = client.get(f"projects/{settled}/documents/")
    with held(server, "rank"):
        run = client.post(f"projects/{settled}/runs/", **SETTINGS)
        wait_at_gate(server)
        sent = subprocess.run(
            [sys.executable, "manage.py", "shell", "-c", resend],
            env=server.environment,
            capture_output=True,
            check=True,
        )
        assert int(sent.stdout.split()[-1]) > 3
    assert client.finished(run)["status"] == "done"
    assert client.lists(settled) == expected
    assert client.get(f"projects/{settled}/documents/") == before


def test_storage_fails_and_the_run_is_retried(server, client, expected):
    project = client.project()
    obstacle = server.folder / f"data/private/files/projects/{project}/index"
    obstacle.symlink_to("/nonexistent")  # reading finds nothing, and writing fails
    failed = client.finished(client.post(f"projects/{project}/runs/", **SETTINGS))
    assert (failed["status"], failed["error"][:33]) == ("failed", "A file could not be stored or rea")
    assert client.terms(project) == []
    obstacle.unlink()
    assert client.finished(client.post(f"runs/{failed['id']}/retry/"))["status"] == "done"
    assert client.lists(project) == expected


def test_a_second_server_and_a_taken_port_are_refused(server, client, folder):
    second = server.command("serve", "--port", "0")
    assert (second.returncode, "already running" in second.stderr) == (1, True)
    with socket.create_server(("127.0.0.1", 0)) as taken:
        refused = Server(f"{folder}/other").command("serve", "--port", taken.getsockname()[1])
    assert (refused.returncode, "already in use" in refused.stderr) == (1, True)
    server.wait_until_healthy()


def test_twenty_reviewers_for_a_minute_during_runs(server, client, expected):
    project = client.project()
    client.run(project, **SETTINGS)
    server.sql(
        """
        WITH added AS (
          INSERT INTO auth_user
            (username, password, is_superuser, is_staff, is_active, first_name, last_name, email, date_joined)
          SELECT 'reviewer' || n, '!', false, false, true, '', '', '', now() FROM generate_series(0, 19) n
          RETURNING id, username
        ), tokens AS (INSERT INTO authtoken_token (key, user_id, created) SELECT username, id, now() FROM added)
        INSERT INTO projects_membership (project_id, user_id, role) SELECT %s, id, 'reviewer' FROM added
        """,
        project,
    )
    pairs = [(source, targets[place]) for place in range(20) for source, targets in expected]
    over = threading.Event()

    def review(number):
        """Two reviewers share each stretch of pairs, and disagree."""
        reviewer, verdict, won = Client(server.url, f"reviewer{number}"), ("accepted", "rejected")[number % 2], []
        for source, target in pairs[number // 2 :: 10]:
            opened = reviewer.call("GET", f"terms/{reviewer.terms(project, search=source)[0]['id']}/")
            answer = reviewer.call(
                "POST", f"projects/{project}/decisions/", json={"source": source, "target": target, "verdict": verdict}
            )
            assert (opened.status_code, answer.status_code in (200, 409)) == (200, True)
            won += [(source, target, verdict)] * answer.ok
            if over.wait(0.3):
                break
        return won

    with ThreadPoolExecutor(20) as pool:
        results, deadline = pool.map(review, range(20)), time.monotonic() + 60
        try:
            while time.monotonic() < deadline:
                client.run(project, **SETTINGS)
        finally:
            over.set()
        acknowledged = sorted(decision for won in results for decision in won)
    stored = server.sql("SELECT source, target, verdict FROM review_decision WHERE project_id = %s", project)
    assert len(acknowledged) > 100
    assert sorted(stored) == acknowledged
    entered = server.sql("SELECT count(*) FROM lexicon_term WHERE project_id = %s AND language = 'en'", project)
    assert entered == [(sum(verdict == "accepted" for *_, verdict in stored),)]


def test_backup_and_restore_while_serving(server, client, settled, folder):
    def state(reader):
        base = f"projects/{settled}/"
        documents = [reader.get(f"documents/{one['id']}/") for one in reader.get(f"{base}documents/")["results"]]
        return (
            documents,
            *(reader.get(f"{base}{name}/") for name in ("decisions", "history", "lexicon")),
            reader.lists(settled, 10),
        )

    client.post(f"projects/{settled}/decisions/", source="insuline", target="insulin", verdict="accepted")
    before, backup = state(client), f"{folder}/backup.zip"
    assert server.command("backup", backup).returncode == 0
    client.call("DELETE", f"projects/{settled}/").raise_for_status()
    until(lambda: not (server.folder / f"data/private/files/projects/{settled}").exists())
    client.post("projects/", name="Later", source_language="de", target_language="ja")
    assert "--replace" in server.command("restore", backup).stderr
    with open(shutil.copy(backup, f"{folder}/cut.zip"), "r+b") as cut:
        cut.truncate(5000)
    assert "not a whole Bilex backup" in server.command("restore", f"{folder}/cut.zip", "--replace").stderr

    restored = server.command("restore", backup, "--replace")
    assert restored.returncode == 0, restored.stderr
    assert state(client) == before
    assert "Later" not in [project["name"] for project in client.get("projects/")["results"]]
    client.run(settled, "updates")

    elsewhere = Server(f"{folder}/elsewhere")
    assert elsewhere.command("restore", backup).returncode == 0
    try:
        assert (
            state(Client(elsewhere.start("--workers", "0").url, client.session.headers["Authorization"].split()[1]))
            == before
        )
    finally:
        elsewhere.stop()
