"""A real `bilex serve` and a client for it, for the system tests and the benchmarks."""

import io
import os
import re
import signal
import subprocess
import sys
import time
import zipfile
from pathlib import Path

import psutil
import psycopg2
import requests

SAMPLES = Path(__file__).parent.parent / "bilexweb" / "demo" / "samples"
# CI points this at a copy that was installed from the wheel.
BILEX = [os.environ["BILEX_COMMAND"]] if "BILEX_COMMAND" in os.environ else [sys.executable, "-m", "bilexweb"]
PASSWORD = "a long test password"


def until(condition, seconds=120, pause=0.1):
    """The condition's first true value."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"still waiting after {seconds} s"
        time.sleep(pause)
    return value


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
        self.log = self.folder / "output.log"
        outside = {name: value for name, value in os.environ.items() if name != "DJANGO_SETTINGS_MODULE"}
        self.environment = outside | {"BILEX_DATA_DIR": str(self.folder / "data")} | (environment or {})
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
        """The processes that this one started, and theirs, whose command line holds the mark."""
        found = []
        for child in psutil.Process(self.process.pid).children(recursive=True):
            try:
                found += [child] * (mark in " ".join(child.cmdline()))
            except psutil.NoSuchProcess:
                continue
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
    port = 0

    def start(self, *arguments):
        self.launch("serve", "--port", str(self.port), *arguments, ready="Bilex is at")
        self.port = int(re.search(r"127\.0\.0\.1:(\d+)", self.log.read_text()).group(1))
        self.url = f"http://127.0.0.1:{self.port}"
        return self

    def wait_until_healthy(self):
        until(lambda: requests.get(f"{self.url}/healthz", timeout=30).ok, pause=0.3)

    def add_user(self, name):
        added = self.command("adduser", name, "--password-stdin", stdin=PASSWORD + "\n")
        assert added.returncode == 0, added.stderr
        return Client(self.url, added.stdout.splitlines()[-1])

    def sql(self, statement, *values):
        (postmaster,) = self.children("postgres -D")
        arguments = postmaster.cmdline()
        connection = psycopg2.connect(host=arguments[arguments.index("-k") + 1], port=5432, user="postgres")
        try:
            with connection, connection.cursor() as cursor:
                cursor.execute(statement, values or None)
                return cursor.fetchall() if cursor.description is not None else None
        finally:
            connection.close()


class Client:
    def __init__(self, url, token):
        self.url, self.session = url, requests.Session()
        self.session.headers["Authorization"] = f"Token {token}"

    def call(self, method, path, **options):
        return self.session.request(method, f"{self.url}/api/v1/{path}", timeout=120, **options)

    def _checked(self, method, path, **options):
        response = self.call(method, path, **options)
        assert response.ok, (path, response.status_code, response.text[:500])
        return response.json() if response.content else None

    def get(self, path, **query):
        return self._checked("GET", path, params=query)

    def post(self, path, **body):
        return self._checked("POST", path, json=body)

    def upload(self, path, name, content, **fields):
        answer = self._checked("POST", path, files={"file": (name, content)}, data=fields)
        if answer["status"] == "pending":
            answer = until(lambda: (job := self.get(f"jobs/{answer['id']}/"))["status"] != "pending" and job, 900)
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

    def finished(self, run, seconds=300):
        def state():
            response = self.call("GET", f"runs/{run['id']}/")
            return response.ok and response.json()["status"] not in ("queued", "running") and response.json()

        return until(state, seconds, 0.2)

    def run(self, project, route="runs", seconds=300, **options):
        run = self.finished(self.post(f"projects/{project}/{route}/", **options), seconds)
        assert run["status"] == "done", run
        return run

    def terms(self, project, **query):
        return self.get(f"projects/{project}/terms/", page_size=100_000, **query)["results"]

    def candidates(self, term):
        return self.get(f"terms/{term['id']}/candidates/")["results"]

    def lists(self, project, every=1):
        """Each term's candidates in order, to compare runs by."""
        terms = self.terms(project)[::every]
        return [(term["text"], [candidate["text"] for candidate in self.candidates(term)]) for term in terms]
