"""A real `bilex serve` and a client for it, for the system tests and the benchmarks."""

import io
import os
import re
import signal
import socket
import subprocess
import sys
import time
import zipfile
from contextlib import suppress
from functools import cache
from pathlib import Path

import psutil
import psycopg2
import requests
from django.contrib.auth.hashers import PBKDF2PasswordHasher

from tests import prepared
from tests.rounding import Ranking

SAMPLES = Path(__file__).parent.parent / "bilexweb" / "demo" / "samples"
# CI points this at a copy that was installed from the wheel.
BILEX = [os.environ["BILEX_COMMAND"]] if "BILEX_COMMAND" in os.environ else [sys.executable, "-m", "bilexweb"]
PASSWORD = "a long test password"
_ADD_USER = """
WITH saved AS (
  INSERT INTO auth_user
    (username, password, is_superuser, is_staff, is_active, first_name, last_name, email, date_joined)
  VALUES (%s, %s, false, false, true, '', '', '', now())
  ON CONFLICT (username) DO UPDATE SET password = excluded.password RETURNING id, username
)
INSERT INTO authtoken_token (key, user_id, created) SELECT 'token-of-' || username, id, now() FROM saved
ON CONFLICT (user_id) DO UPDATE SET key = excluded.key
"""


def until(condition, seconds=600, pause=0.1):
    """The condition's first true value. The limit allows for a whole run on a loaded machine."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"still waiting after {seconds} s"
        time.sleep(pause)
    return value


def reserve_port():
    """A socket and the loopback port that it keeps for a server of ours, until it is closed.

    It is bound and does not listen. Linux then gives the port to nobody who asks for a free one, and still lets in a
    server that names it. Other systems let nobody in, so there the port is only known to have been free.
    """
    holder = socket.socket()
    holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    holder.bind(("127.0.0.1", 0))
    port = holder.getsockname()[1]
    if sys.platform != "linux":
        holder.close()
    return holder, port


def is_alive(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


@cache
def _hashed_password():
    return PBKDF2PasswordHasher().encode(PASSWORD, salt="the same for every test user")


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


class Process:
    """A long-running `bilex` command with a data folder of its own."""

    def __init__(self, folder, environment=None, core=None):
        self.folder = Path(folder)
        self.folder.mkdir(exist_ok=True)
        self.data = self.folder / "data"
        self.log = self.folder / "output.log"
        outside = {name: value for name, value in os.environ.items() if name != "DJANGO_SETTINGS_MODULE"}
        self.environment = outside | {"BILEX_DATA_DIR": str(self.data)} | (environment or {})
        self.prefix = [] if core is None else ["taskset", "-c", str(core)]
        self.process = None

    def launch(self, *arguments, ready):
        with self.log.open("w") as log:
            command = [*self.prefix, *BILEX, *arguments]
            self.process = subprocess.Popen(command, stdout=log, stderr=log, env=self.environment, cwd=self.folder)
        until(lambda: ready in self.log.read_text() or self.process.poll() is not None)
        assert self.process.poll() is None, self.log.read_text()
        return self

    def command(self, *arguments, stdin=""):
        command = [*BILEX, *map(str, arguments)]
        return subprocess.run(
            command, input=stdin, text=True, capture_output=True, env=self.environment, cwd=self.folder
        )

    def children(self, mark=""):
        """The processes that this one started, and theirs, whose command line holds the mark.

        A process that has just forked has its parent's command line, so a mark cannot single out one process.
        """
        found = []
        for child in psutil.Process(self.process.pid).children(recursive=True):
            with suppress(psutil.NoSuchProcess):
                found += [child] * (mark in " ".join(child.cmdline()))
        return found

    def stop(self, how=signal.SIGTERM):
        if self.process and self.process.poll() is None:
            self.process.send_signal(how)
            return self.process.wait(90)
        return None


class Worker(Process):
    def start(self):
        return self.launch("worker", "--workers", "1", ready="The worker is running")


class Server(Process):
    def __init__(self, folder, environment=None, core=None):
        super().__init__(folder, environment, core)
        self._holder, self.port = reserve_port()  # so that the address is still ours after a restart

    def __del__(self):
        self._holder.close()

    def start(self, *arguments):
        self.launch("serve", "--port", str(self.port), *arguments, ready="Ctrl-C stops it")
        self.url = re.search(r"Bilex is at (http://127\.0\.0\.1:\d+)", self.log.read_text()).group(1)
        return self

    def start_with_sample(self):
        """Starts with the sample project after its run, as project 1. `user` gives its members."""
        prepared.copy_sample(self.data)
        self.start("--workers", "1")
        self.sql("UPDATE auth_user SET is_superuser = true WHERE username = 'owner'")
        return self

    def user(self, name):
        """A client for a user with PASSWORD, who is added if new. Much quicker than `add_user`."""
        self.sql(_ADD_USER, name, _hashed_password())
        return Client(self.url, f"token-of-{name}")

    def wait_until_idle(self):
        until(lambda: not self.sql("SELECT FROM jobs_job WHERE status = 'pending'"))

    def wait_until_healthy(self):
        until(lambda: requests.get(f"{self.url}/healthz", timeout=30).ok, pause=0.3)

    def add_user(self, name):
        """With the `adduser` command."""
        added = self.command("adduser", name, "--password-stdin", stdin=PASSWORD + "\n")
        assert added.returncode == 0, added.stderr
        return Client(self.url, added.stdout.splitlines()[-1])

    def _postmaster_file(self):
        (path,) = self.data.glob("postgres/*/postmaster.pid")
        pid, _, _, port, sockets = path.read_text().splitlines()[:5]
        return int(pid), port, sockets

    def postmaster(self):
        """The embedded Postgres's main process."""
        return psutil.Process(self._postmaster_file()[0])

    def connect(self):
        """A connection to its database, for the caller to close."""
        _, port, sockets = self._postmaster_file()
        return psycopg2.connect(host=sockets, port=port, user="postgres")

    def sql(self, statement, *values):
        connection = self.connect()
        try:
            with connection, connection.cursor() as cursor:
                cursor.execute(statement, values or None)
                return cursor.fetchall() if cursor.description is not None else None
        finally:
            connection.close()


class Client:
    def __init__(self, url, token):
        self.url, self.session = url, requests.Session()
        self.token = token
        self.session.headers["Authorization"] = f"Token {token}"
        # The server closes an idle connection after two seconds, which may be just as a request is sent on it.
        self.session.headers["Connection"] = "close"
        self.session.trust_env = False

    def call(self, method, path, **options):
        return self.session.request(method, f"{self.url}/api/v1/{path}", timeout=120, **options)

    def _checked(self, method, path, **options):
        response = self.call(method, path, **options)
        assert response.ok, (path, response.status_code, response.text[:500])
        return response.json() if response.content else None

    def get(self, path, **query):
        return self._checked("GET", path, params=query)

    def post(self, path, **body):
        return self.settled(self._checked("POST", path, json=body))

    def upload(self, path, name, content, **fields):
        return self.settled(self._checked("POST", path, files={"file": (name, content)}, data=fields))

    def settled(self, answer):
        """The answer itself, or the job's outcome if the server gave up waiting for a worker."""
        if answer and answer.get("status") == "pending":
            return until(lambda: (job := self.get(f"jobs/{answer['id']}/"))["status"] != "pending" and job, 900)
        return answer

    def project(
        self, french=SAMPLES / "fr", english=SAMPLES / "en", dictionary=SAMPLES / "dictionary.tsv", name="Diet"
    ):
        number = self.post("projects/", name=name, source_language="fr", target_language="en")["id"]
        for code, folder in (("fr", french), ("en", english)):
            archive = zipped({path.name: path.read_bytes() for path in sorted(folder.iterdir())})
            self.upload(f"projects/{number}/documents/", f"{code}.zip", archive, language=code)
        self.upload(f"projects/{number}/dictionaries/", dictionary.name, dictionary.read_bytes())
        return number

    def finished(self, run, seconds=600):
        def state():
            response = self.call("GET", f"runs/{run['id']}/")
            return response.ok and response.json()["status"] not in ("queued", "running") and response.json()

        return until(state, seconds, 0.2)

    def run(self, project, route="runs", seconds=600, **options):
        run = self.finished(self.post(f"projects/{project}/{route}/", **options), seconds)
        assert run["status"] == "done", run
        return run

    def terms(self, project, **query):
        return self.get(f"projects/{project}/terms/", page_size=100_000, **query)["results"]

    def candidates(self, term):
        return self.get(f"terms/{term['id']}/candidates/")["results"]

    def lists(self, project, every=1):
        """Each term's candidates, to compare runs by. The terms are in alphabetical order."""
        terms = sorted(self.terms(project), key=lambda term: term["text"])[::every]
        return [(term["text"], self._ranking(term)) for term in terms]

    def _ranking(self, term):
        # Two projects may have encoded a text in different batches, and a vector's last bit then shows in the scores.
        return Ranking(((one["text"], one["score"]) for one in self.candidates(term)), tolerance=0.02)
