"""What is slow to make and the same for every test, kept in `.pytest_cache` until the code that makes it changes.

`pytest --cache-clear` makes it all again.
"""

import fcntl
import hashlib
import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from contextlib import contextmanager
from functools import cache
from pathlib import Path

ROOT = Path(__file__).parent.parent
CACHE = ROOT / ".pytest_cache" / "d" / "bilex"
# The files that each kept thing depends on, beside the installed packages.
_SAMPLE_TEXTS = "bilexweb/demo/samples/**/*"
_SAMPLE_SOURCES = ("extraction/**/*", "bilexweb/**/*.py", _SAMPLE_TEXTS, "tests/prepared.py", "tests/web/conftest.py")
_ANALYSIS_SOURCES = ("extraction/*.py", "extraction/languages/**/*", "extraction/models/*.py", _SAMPLE_TEXTS)
_ANALYSIS_FOLDERS = ("tokens", "encoder")
_FIRST_PROJECT = Path("private/files/projects/1")


def copy_sample(data_folder):
    """Fills a data folder with the sample project after its run, as project 1.

    Its members are "owner", "reviewer" and "viewer", and "stranger" is a user too. None has a password or a token.
    """
    with _lock():
        _copy(_sample(), data_folder)


def copy_analysis(data_folder, project):
    """Gives a project the tagged text and the encoder's vectors of the sample files.

    A run on those files then skips its two slowest stages, and does all the others.
    """
    with _lock():
        sample = _sample()
        _copy_analysis(sample / _FIRST_PROJECT, Path(data_folder, _FIRST_PROJECT).with_name(str(project)))


def kept(name, make):
    """The bytes that `make` gave the first time. The name must change when they would."""
    with _lock():
        if not (CACHE / name).exists():
            (CACHE / "draft-file").write_bytes(make())
            (CACHE / "draft-file").rename(CACHE / name)
        return (CACHE / name).read_bytes()


@contextmanager
def _lock():
    """Parallel test processes share the cache: one makes a thing while the others wait."""
    CACHE.mkdir(parents=True, exist_ok=True)
    with (CACHE / "lock").open("w") as file:
        fcntl.flock(file, fcntl.LOCK_EX)
        yield


@cache
def _place(kind, patterns):
    digest = hashlib.sha256()
    for package in sorted(Path(sysconfig.get_path("purelib")).glob("*.dist-info")):
        digest.update(package.name.encode())
    for path in sorted({path for pattern in patterns for path in ROOT.glob(pattern)}):
        if path.is_file() and "__pycache__" not in path.parts:
            digest.update(bytes(path.relative_to(ROOT)) + path.read_bytes())
    return CACHE / f"{kind}-{digest.hexdigest()[:16]}"


@contextmanager
def _replacing(place):
    """Gives a folder to fill, which then takes the place of the earlier versions in one step."""
    draft = CACHE / "draft"
    kind = place.name.partition("-")[0]
    for old in (draft, *CACHE.glob(f"{kind}-*")):
        shutil.rmtree(old, ignore_errors=True)
    yield draft
    draft.rename(place)


def _copy(source, destination):
    # Each installation has its own secret, sockets and logs.
    shutil.copytree(
        source, destination, dirs_exist_ok=True, ignore=shutil.ignore_patterns("secret-key", "run", "*.log")
    )


def _copy_analysis(source, destination):
    for name in _ANALYSIS_FOLDERS:
        _copy(source / name, destination / name)


def _sample():
    sample, analysis = _place("sample", _SAMPLE_SOURCES), _place("analysis", _ANALYSIS_SOURCES)
    if sample.exists():
        return sample
    # Not made in the cache, which the user that Postgres runs as under root may be unable to reach.
    with tempfile.TemporaryDirectory(prefix="bilex-sample-") as folder:
        if analysis.exists():
            _copy_analysis(analysis, folder / _FIRST_PROJECT)
        environment = os.environ | {"BILEX_DATA_DIR": folder}
        made = subprocess.run([sys.executable, "-m", __name__], cwd=ROOT, env=environment, capture_output=True)
        assert made.returncode == 0, f"The sample project could not be made:\n{made.stderr.decode()}"
        with _replacing(sample) as draft:
            _copy(folder, draft)
    if not analysis.exists():
        with _replacing(analysis) as draft:
            _copy_analysis(sample / _FIRST_PROJECT, draft)
    return sample


def _make_sample():
    from extraction.parallel import tune_process

    tune_process()
    from django.db import connection

    from bilexweb.cli.embedded import embedded_services, migrate

    with embedded_services():
        migrate()
        from tests.web.conftest import load_sample

        load_sample()
        with connection.cursor() as cursor:
            cursor.execute("ALTER SYSTEM SET fsync = off")  # tests kill processes, but never cut the power


if __name__ == "__main__":
    _make_sample()
