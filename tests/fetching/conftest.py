"""A server on loopback that stands in for the Hugging Face hub and for conda-forge, and an empty cache."""

import hashlib
import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

COMMIT = "c0" * 20


class Registry(ThreadingHTTPServer):
    """Serves `files` by path. `faults` maps a path to "cut", "stall" or "damage", which spoil each download of it."""

    daemon_threads = True

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.files, self.faults, self.requests = {}, {}, []
        self.has_stalled, self.may_go_on = threading.Event(), threading.Event()

    def downloads(self, path):
        return self.requests.count(("GET", path))


class _Handler(BaseHTTPRequestHandler):
    def do_HEAD(self):
        self._start()

    def do_GET(self):
        content, fault = self._start(), self.server.faults.get(self._file)
        if fault == "damage":
            content = content[:-1] + bytes([content[-1] ^ 1])
        half = len(content) // 2
        with suppress(ConnectionError):
            self.wfile.write(content[:half])
            if fault == "stall":
                self.server.has_stalled.set()
                self.server.may_go_on.wait()
            if fault != "cut":
                self.wfile.write(content[half:])

    @property
    def _file(self):
        return self.path.partition("?")[0]

    def _start(self):
        """Sends the headers, and returns the body."""
        self.server.requests.append((self.command, self._file))
        content = self.server.files.get(self._file, b"")
        self.send_response(200 if self._file in self.server.files else 404)
        self.send_header("Content-Length", str(len(content)))
        if self._file in self.server.files:
            self.send_header("ETag", f'"{_hub_digest(self._file, content)}"')
            self.send_header("X-Repo-Commit", COMMIT)
        else:
            self.send_header("X-Error-Code", "RepoNotFound")
        self.end_headers()
        return content

    def log_message(self, *_):
        pass


def _hub_digest(path, content):
    if path.endswith(".safetensors"):
        return hashlib.sha256(content).hexdigest()
    return hashlib.sha1(b"blob %d\0" % len(content) + content).hexdigest()


@pytest.fixture
def registry():
    with Registry() as server:
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        yield server
        server.may_go_on.set()
        server.shutdown()


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("BILEX_CACHE_DIR", str(tmp_path / "cache"))
    return tmp_path / "cache"


def kept(cache):
    """The names of the folders of models and programs that the cache has, whole or not."""
    return sorted(path.name for path in cache.glob("*/*") if path.is_dir())
