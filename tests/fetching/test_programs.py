"""Programs from the system, and from a conda channel that fails in each way."""

import errno
import hashlib
import io
import json
import os
import pwd
import shutil
import subprocess
import tarfile
import tempfile
from pathlib import Path

import pytest

from bilexweb.cli import ownership, programs
from bilexweb.cli.embedded import make_cluster, postgres_identity
from bilexweb.cli.programs import POSTGRES, Program
from extraction.messages import InputError
from extraction.models import conda, fetching
from extraction.models.fetching import Cached, no_progress
from tests.fetching.conftest import kept

TINY = Program("Tiny 2", "tiny=2", ("tiny",), r"tiny 2\.")
FILE = "noarch/tiny-2.1-0.tar.bz2"
INDEX = {"name": "tiny", "version": "2.1", "build": "0", "build_number": 0, "subdir": "noarch", "noarch": "generic"}


def package():
    """A program that prints where it is installed."""
    script = b"#!/bin/sh\necho tiny 2.1 in /opt/placeholder\n"
    path = {"_path": "bin/tiny", "path_type": "hardlink", "file_mode": "text", "prefix_placeholder": "/opt/placeholder"}
    path |= {"sha256": hashlib.sha256(script).hexdigest(), "size_in_bytes": len(script)}
    files = {
        "bin/tiny": script,
        "info/index.json": json.dumps(INDEX).encode(),
        "info/paths.json": json.dumps({"paths": [path], "paths_version": 1}).encode(),
    }
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w:bz2") as archive:
        for name, content in files.items():
            member = tarfile.TarInfo(name)
            member.size, member.mode = len(content), 0o700
            archive.addfile(member, io.BytesIO(content))
    return buffer.getvalue()


@pytest.fixture
def channel(registry, cache, tmp_path, monkeypatch):
    """Has Tiny, which is pinned for this platform."""
    content = registry.files[f"/channel/{FILE}"] = package()
    pin = [len(content), hashlib.sha256(content).hexdigest()]
    (tmp_path / "pins").write_text(json.dumps({programs._platform(): {TINY.requirement: {FILE: pin}}}))
    monkeypatch.setattr(programs, "PINS", tmp_path / "pins")
    monkeypatch.setenv("BILEX_CONDA_CHANNEL", f"{registry.url}/channel")
    return registry


def printed_by(folder):
    return subprocess.check_output([folder / "tiny"], text=True).strip()


def test_a_pinned_program_is_installed_once_for_all_to_run(channel):
    reports = []
    folder = TINY.fetch(lambda *report: reports.append(report))
    assert printed_by(folder) == f"tiny 2.1 in {folder.parent}"
    assert (folder / "tiny").stat().st_mode & 0o005 == 0o005
    assert reports[-1] == ("Tiny 2", len(package()), len(package()))
    assert TINY.fetch(no_progress) == folder
    assert channel.requests == [("GET", f"/channel/{FILE}")]


def test_a_platform_without_pins_takes_what_the_channel_lists(channel):
    programs.PINS.write_text("{}")
    record = INDEX | {"depends": [], "size": len(package()), "sha256": hashlib.sha256(package()).hexdigest()}
    channel.files["/channel/noarch/repodata.json"] = json.dumps({"packages": {"tiny-2.1-0.tar.bz2": record}}).encode()
    assert printed_by(TINY.fetch(no_progress)).startswith("tiny 2.1")


@pytest.mark.parametrize(
    ("fault", "message"),
    [("cut", "Tiny 2 could not be fetched"), ("stall", "does not answer"), ("damage", "has the wrong digest")],
)
def test_a_bad_download_leaves_nothing_and_the_next_one_works(channel, cache, monkeypatch, fault, message):
    channel.faults[f"/channel/{FILE}"] = fault
    with monkeypatch.context() as impatient, pytest.raises(InputError, match=message):
        impatient.setattr(conda, "_PATIENCE", 0.5 if fault == "stall" else 600)
        TINY.fetch(no_progress)
    assert (TINY.find(), kept(cache)) == (None, [])
    channel.faults.clear()
    assert printed_by(TINY.fetch(no_progress))


def test_a_moved_cache_has_its_programs_installed_again(channel, cache, tmp_path, monkeypatch):
    TINY.fetch(no_progress)
    monkeypatch.setenv("BILEX_CACHE_DIR", str(shutil.move(cache, tmp_path / "moved")))
    assert f"{tmp_path}/moved" in printed_by(TINY.fetch(no_progress))


@pytest.mark.parametrize(("version", "is_used"), [("2.0", True), ("3.0", False)])
def test_the_systems_program_is_used_if_its_version_is_right(channel, tmp_path, monkeypatch, version, is_used):
    (tmp_path / "tiny").write_text(f"#!/bin/sh\necho tiny {version}\n")
    (tmp_path / "tiny").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path), prepend=os.pathsep)
    assert (TINY.fetch(no_progress) == tmp_path) == is_used
    assert (channel.requests == []) == is_used


def test_a_full_disk_is_named_and_leaves_nothing(cache):
    def fill(folder, work):
        (folder / "half").write_text("a model")
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    with pytest.raises(InputError, match=f"Model cannot be kept in {cache}: No space left"):
        Cached("Model", "models/one").ensure(fill)
    assert kept(cache) == []


def test_a_user_has_what_root_installed(tmp_path, monkeypatch):
    monkeypatch.delenv("BILEX_CACHE_DIR", raising=False)
    monkeypatch.setattr(fetching, "_SYSTEM_CACHE", tmp_path / "system")
    monkeypatch.setattr(os, "geteuid", lambda: 0)
    folder = Cached("Model", "models/one").ensure(lambda folder, work: None)
    monkeypatch.setattr(os, "geteuid", lambda: 1000)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "user"))
    assert Cached("Model", "models/one").ensure(lambda folder, work: pytest.fail("fetched again")) == folder
    assert tmp_path / "system" not in Cached("Other", "models/two").folder.parents


@pytest.mark.skipif(os.geteuid() != 0, reason="it takes root")
def test_root_needs_no_new_account_for_postgres(monkeypatch):
    monkeypatch.setattr(ownership, "_POSTGRES_USER", "no such user")
    with tempfile.TemporaryDirectory(prefix="bilex-") as data:
        monkeypatch.setenv("BILEX_DATA_DIR", data)
        binaries, folder = POSTGRES.folder(), Path(data, "postgres")
        make_cluster(binaries, folder / "16")
        identity = postgres_identity(binaries, [folder / "16", folder])
        setting = subprocess.check_output([binaries / "postgres", "-D", folder / "16", "-C", "port"], **identity)
        assert (setting, ownership.other_owner()) == (b"5432\n", None)
        assert identity["user"] not in {user.pw_uid for user in pwd.getpwall()}
