"""Things go wrong in the middle of a run, and the candidates come out the same.

A trigger holds a chosen kind of job at the last moment before its commit, so that each fault strikes where meant.
"""

import shutil
import signal
import socket
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress

import psutil
import pytest

from tests.prepared import copy_analysis
from tests.server import Client, Server, is_alive, until

KINDS = ("plan", "tag", "extract", "pair", "select", "prepare", "encode", "learn", "store_side", "rank")
GATE = """
CREATE TABLE gate (kind text);
CREATE FUNCTION wait_at_gate() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
  WHILE EXISTS (SELECT FROM gate WHERE kind = NEW.kind) LOOP
    PERFORM set_config('application_name', 'gate ' || NEW.kind, true), pg_sleep(0.1);
  END LOOP;
  RETURN NEW;
END $$;
CREATE TRIGGER gate BEFORE UPDATE OF status ON jobs_job FOR EACH ROW EXECUTE FUNCTION wait_at_gate();
"""
SETTINGS = {"term_count": 100}


@pytest.fixture(scope="module")
def client(server):
    copy_analysis(server.data, 1)
    server.start("--demo", "--workers", "2")
    server.sql(GATE)
    owner = server.add_user("owner")
    server.wait_until_idle()
    return owner


def new_project(server, client):
    """Of the sample files, already tagged and encoded."""
    project = client.project()
    copy_analysis(server.data, project)
    return project


@pytest.fixture(scope="module")
def settled(server, client):
    """A project whose run went well."""
    project = new_project(server, client)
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
    """The Postgres process of the job that is held, and the job's kind. A project's jobs commit one at a time."""
    query = "SELECT pid, substr(application_name, 6) FROM pg_stat_activity WHERE application_name LIKE 'gate %'"
    ((backend, kind),) = until(lambda: server.sql(query))
    return backend, kind


def resend_at_once(server):
    """Ages the jobs, to spare the seconds for which a job may be unheard of before it counts as lost."""
    server.sql(
        "UPDATE jobs_job SET sent = sent - interval '1 minute' "
        "WHERE id IN (SELECT id FROM jobs_job WHERE status = 'pending' FOR UPDATE SKIP LOCKED)"
    )


@contextmanager
def held(server, kind):
    close_gate(server, kind)
    yield
    server.sql("DELETE FROM gate")


def kill(processes):
    assert processes
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            process.kill()
    until(lambda: not any(map(is_alive, processes)))


def run_processes(server):
    """Those that do the jobs, without the process that looks after them."""
    services = psutil.Process(server.process.pid).children()
    return [process for process in server.children("--queues=runs") if process not in services]


@contextmanager
def run_worker_suspended(server):
    server.wait_until_idle()  # a process that is stopped in a job would keep its project locked
    processes = server.children("--queues=runs")
    assert processes
    for process in processes:
        process.suspend()
    try:
        yield
    finally:
        for process in processes:
            process.resume()


def test_the_first_user_gets_the_sample_project(client):
    assert client.get("runs/1/")["status"] == "done"
    assert (client.get("projects/1/")["role"], len(client.terms(1))) == ("owner", 500)


def test_uploads_and_lookups_pass_a_busy_worker(server, client):
    with run_worker_suspended(server):
        run = client.post("projects/1/runs/")
        assert client.upload("projects/1/documents/", "a.txt", b"Le repas est bon.", language="fr")["status"] == "done"
        assert client.post("projects/1/lookups/", terms=["repas"])["result"]["terms"][0]["text"] == "repas"
        assert client.get(f"runs/{run['id']}/")["status"] == "queued"
        client.post(f"runs/{run['id']}/cancel/")


def test_a_worker_is_killed_in_each_stage(server, client, expected):
    project = client.project()
    close_gate(server, *KINDS)
    run, killed = client.post(f"projects/{project}/runs/", **SETTINGS), []
    for _ in KINDS:
        backend, kind = wait_at_gate(server)
        assert client.terms(project) == []
        kill(run_processes(server))
        server.sql("DELETE FROM gate WHERE kind = %s", kind)
        until(lambda: not server.sql("SELECT FROM pg_stat_activity WHERE pid = %s", backend))  # noqa: B023
        resend_at_once(server)
        killed.append(kind)
    assert sorted(killed) == sorted(KINDS)
    assert client.finished(run)["status"] == "done"
    assert client.lists(project) == expected


def test_the_broker_dies_with_its_queue(server, client, expected):
    project = new_project(server, client)
    with run_worker_suspended(server):
        run = client.post(f"projects/{project}/runs/", **SETTINGS)
        kill(server.children("valkey-server"))
    assert client.finished(run)["status"] == "done"
    assert client.lists(project) == expected


def test_postgres_restarts(server, client, settled, expected):
    with held(server, "rank"):
        run = client.post(f"projects/{settled}/runs/", **SETTINGS)
        wait_at_gate(server)
        assert client.lists(settled, 10) == expected[::10]  # the previous run is still there to review
        client.post(f"projects/{settled}/decisions/", source="hors corpus", target="outside", verdict="accepted")
        postmaster = server.postmaster()
        postmaster.send_signal(signal.SIGQUIT)  # at once, as in a crash
        until(lambda: not is_alive(postmaster))
        server.wait_until_healthy()
    resend_at_once(server)
    assert client.finished(run)["status"] == "done"
    assert client.lists(settled) == expected
    assert client.get(f"projects/{settled}/decisions/")["count"] == 1


def test_the_whole_server_is_killed(server, client, expected):
    project = new_project(server, client)
    with held(server, "store_side"):
        run = client.post(f"projects/{project}/runs/", **SETTINGS)
        wait_at_gate(server)
        client.post(f"projects/{project}/decisions/", source="hors corpus", target="outside", verdict="accepted")
        processes = server.children()
        server.stop(signal.SIGKILL)
        server.start("--workers", "2")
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
    project = new_project(server, client)
    obstacle = server.data / f"private/files/projects/{project}/index"
    obstacle.symlink_to("/nonexistent")  # reading finds nothing, and writing fails
    run = client.post(f"projects/{project}/runs/", **SETTINGS)
    until(lambda: resend_at_once(server) or client.get(f"runs/{run['id']}/")["status"] == "failed", pause=0.5)
    failed = client.finished(run)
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


def test_twenty_reviewers_during_runs(server, client, expected):
    project = new_project(server, client)
    client.run(project, **SETTINGS)
    reviewers = [server.user(f"reviewer{number}") for number in range(20)]
    for number in range(20):
        client.post(f"projects/{project}/members/", username=f"reviewer{number}", role="reviewer")
    pairs = [(source, targets.texts[place]) for place in range(20) for source, targets in expected]
    over = threading.Event()

    def review(number):
        """Two reviewers share each stretch of pairs, and disagree."""
        reviewer, verdict, won = reviewers[number], ("accepted", "rejected")[number % 2], []
        for count, (source, target) in enumerate(pairs[number // 2 :: 10], 1):
            opened = reviewer.call("GET", f"terms/{reviewer.terms(project, search=source)[0]['id']}/")
            answer = reviewer.call(
                "POST", f"projects/{project}/decisions/", json={"source": source, "target": target, "verdict": verdict}
            )
            assert (opened.status_code, answer.status_code in (200, 409)) == (200, True)
            won += [(source, target, verdict)] * answer.ok
            if over.wait(0.5) and count >= 15:
                break
        return won

    with ThreadPoolExecutor(20) as pool:
        results = pool.map(review, range(20))
        try:
            for _ in range(4):  # from the third on, each removes the terms of a run that was under review
                client.run(project, **SETTINGS)
        finally:
            over.set()
        acknowledged = sorted(decision for won in results for decision in won)
    stored = server.sql("SELECT source, target, verdict FROM review_decision WHERE project_id = %s", project)
    assert len(acknowledged) > 100
    assert sorted(stored) == acknowledged
    ((termbase,),) = server.sql("SELECT termbase_id FROM projects_project WHERE id = %s", project)
    entered = server.sql("SELECT count(*) FROM lexicon_term WHERE termbase_id = %s AND language = 'en'", termbase)
    assert entered == [(sum(verdict == "accepted" for *_, verdict in stored),)]


def test_backup_and_restore_while_serving(server, client, settled, folder):
    def state(reader):
        base = f"projects/{settled}/"
        documents = [reader.get(f"documents/{one['id']}/") for one in reader.get(f"{base}documents/")["results"]]
        return (
            documents,
            *(reader.get(f"{base}{name}/") for name in ("decisions", "history", "lexicon", "invitations")),
            reader.get("users/links/"),
            reader.lists(settled, 10),
        )

    client.post(f"projects/{settled}/decisions/", source="insuline", target="insulin", verdict="accepted")
    client.post(f"projects/{settled}/invitations/", role="viewer")
    client.post("users/invitations/")  # its table is loaded before that of its maker
    before, backup = state(client), f"{folder}/backup.zip"
    assert server.command("backup", backup).returncode == 0
    client.call("DELETE", f"projects/{settled}/").raise_for_status()
    until(lambda: not (server.data / f"private/files/projects/{settled}").exists())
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
        elsewhere.start("--workers", "0", "--port", "0")
        assert state(Client(elsewhere.url, client.token)) == before
    finally:
        elsewhere.stop()
