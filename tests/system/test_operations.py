"""Backups that must be refused, root on a user's folder, and what only a real web server shows."""

import json
import os
import pwd
import shutil
import socket
import subprocess
import sys
import sysconfig
import tempfile
import zipfile
from pathlib import Path

import pytest
from urllib3 import encode_multipart_formdata

from bilexweb.cli.ownership import as_folder_owner
from bilexweb.config.folders import CODE_FOLDER
from extraction.messages import InputError
from tests.server import PASSWORD, Process

OLD_BACKUP = Path(__file__).parent.parent / "upgrade" / "d95e0d3" / "backup.zip"


@pytest.fixture(scope="module")
def owner(server):
    """The server starts in a folder of harmful modules, with a relative path to its data."""
    for module in ("axes", "lxml", "redis", "rest_framework", "whitenoise"):
        (server.folder / f"{module}.py").write_text("raise SystemExit('imported from the working folder')")
    # The `bilex` script does not search the working folder, and with this neither does `python -m`.
    server.environment |= {"PYTHONSAFEPATH": "1", "BILEX_DATA_DIR": "data", "BILEX_STORAGE": "data/private/files"}
    return server.start_with_sample().user("owner")


@pytest.fixture
def good(tmp_path):
    """A backup, alone in its folder, which the test must leave as it is."""
    path = Path(shutil.copy(OLD_BACKUP, tmp_path))
    yield path
    assert path.read_bytes() == OLD_BACKUP.read_bytes()
    assert list(tmp_path.iterdir()) == [path]


def refusal(result):
    assert (result.returncode, len(result.stderr.splitlines())) == (1, 1), result.stderr
    return result.stderr


def test_bodies_may_come_in_chunks(owner):
    def send(method, path, body, content_type="application/json"):
        chunks = (body[start : start + 50_000] for start in range(0, len(body), 50_000))
        response = owner.call(method, f"projects/1/{path}", data=chunks, headers={"Content-Type": content_type})
        assert response.request.headers["Transfer-Encoding"] == "chunked"
        return response

    send("PATCH", "", b'{"name": "In chunks"}')
    assert owner.get("projects/1/")["name"] == "In chunks"
    form = encode_multipart_formdata({"file": ("a.txt", b"Le repas est bon."), "language": "fr"})
    assert owner.settled(send("POST", "documents/", *form).json())["result"]["added"] == 1
    large = json.dumps({"name": "a" * 2_700_000}).encode()
    for response in (send("PATCH", "", large), owner.call("PATCH", "projects/1/", json=json.loads(large))):
        assert (response.status_code, "2.5 MB" in response.json()["detail"]) == (413, True)


def test_broken_chunks_change_nothing(server, owner):
    head = f"PATCH /api/v1/projects/1/ HTTP/1.1\r\nHost: localhost\r\nAuthorization: Token {owner.token}\r\n"
    head += "Content-Type: application/x-www-form-urlencoded\r\nTransfer-Encoding: chunked\r\nConnection: close\r\n\r\n"
    with socket.create_connection(("127.0.0.1", server.port), timeout=60) as client:
        client.sendall(f"{head}8\r\nname=Cut\r\n9\r\n+sh".encode())
        client.shutdown(socket.SHUT_WR)
        assert b"did not arrive whole" in client.makefile("rb").read()
    assert owner.get("projects/1/")["name"] != "Cut"


def test_a_folder_that_is_no_installation_is_refused_and_not_made(folder, good):
    typo = Process(f"{folder}/typo")
    assert "no installation" in refusal(typo.command("backup", good))
    assert not typo.data.exists()


def test_an_empty_installation_replaces_no_backup(folder, good):
    empty = Process(f"{folder}/empty")
    assert "too short" in refusal(empty.command("adduser", "nobody", "--password-stdin"))
    assert "no account and no project" in refusal(empty.command("backup", good))


def test_a_backup_needs_every_file(server, owner, good, monkeypatch):
    monkeypatch.setitem(server.environment, "BILEX_STORAGE", "elsewhere")
    assert "Check BILEX_STORAGE" in refusal(server.command("backup", good))
    partial = server.command("backup", "partial.zip", "--allow-missing")
    assert (partial.returncode, "projects/1/texts/" in partial.stderr) == (0, True)
    assert zipfile.ZipFile(server.folder / "partial.zip").read("tables/corpora_document")


@pytest.fixture
def user():
    if os.geteuid() != 0:
        pytest.skip("it takes root")
    return pwd.getpwnam("nobody")


@pytest.fixture
def theirs(user, monkeypatch):
    """The user's empty data folder, and a Python that they may run: ours, or the system's with our packages."""
    system = f"/usr/bin/python3.{sys.version_info.minor}"
    pythons = [one for one in (sys.executable, system) if not subprocess.call(["test", "-x", one], user=user.pw_uid)]
    if not pythons or subprocess.call(["test", "-r", __file__], user=user.pw_uid):
        pytest.skip("other users cannot run this copy of Bilex")
    monkeypatch.setattr("tests.server.BILEX", [pythons[0], "-m", "bilexweb"])
    with tempfile.TemporaryDirectory(prefix="bilex-") as home:
        process = Process(home, {"PYTHONPATH": f"{CODE_FOLDER}:{sysconfig.get_path('purelib')}"})
        process.data.mkdir(mode=0o700)
        for path in (home, process.data):
            os.chown(path, user.pw_uid, user.pw_gid)
        yield process


def test_root_is_refused_if_the_folders_owner_cannot_run_bilex(user, tmp_path, monkeypatch):
    os.chown(tmp_path, user.pw_uid, user.pw_gid)
    monkeypatch.setenv("BILEX_DATA_DIR", str(tmp_path))
    monkeypatch.setattr(sys, "executable", str(tmp_path / "python"))
    with pytest.raises(InputError, match="Run the command as nobody"), as_folder_owner():
        pytest.fail("it went on")
    assert os.getresuid() == (0, 0, 0)


def test_root_leaves_a_users_installation_theirs(user, theirs, tmp_path):
    """Only root can reach `tmp_path`, where the backups are."""
    secret = Path(shutil.copy(OLD_BACKUP, tmp_path))
    secret.chmod(0o600)
    for arguments in (["restore", secret], ["adduser", "new", "--password-stdin"], ["backup", secret]):
        result = theirs.command(*arguments, stdin=PASSWORD)
        assert (result.returncode, result.stderr) == (0, "")
        assert {path.lstat().st_uid for path in theirs.data.rglob("*")} == {user.pw_uid}
    assert (secret.stat().st_uid, secret.stat().st_mode & 0o777, theirs.data.stat().st_mode & 0o777) == (
        0,
        0o600,
        0o700,
    )
    with zipfile.ZipFile(secret) as new, zipfile.ZipFile(OLD_BACKUP) as old:
        assert b"\tnew\t" in new.read("tables/auth_user")
        assert {name for name in old.namelist() if name.startswith("files/")} <= set(new.namelist())
