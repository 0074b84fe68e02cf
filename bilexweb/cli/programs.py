"""Where the programs of Postgres and Valkey come from: the user's cache, the system, or else conda-forge.

`python -m bilexweb.cli.programs` pins the newest builds for the platform that it runs on.
"""

import hashlib
import json
import os
import platform
import re
import shutil
import stat
import subprocess
import tempfile
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from bilexweb.cli.forking import apart
from extraction.models import conda
from extraction.models.fetching import Cached, PrintedProgress, Progress

POSTGRES_MAJOR = 16  # of every data folder; changing it means converting them
PINS = Path(__file__).with_name("programs.json")  # the packages of each requirement, for each platform


@dataclass(frozen=True)
class Program:
    name: str
    requirement: str  # in conda-forge
    commands: tuple[str, ...]  # that Bilex runs, the server first
    version: str  # a regular expression for what the server must print under --version
    system_folders: tuple[str, ...] = ()  # where systems put it outside the PATH

    @property
    def cached(self) -> Cached:
        pins = hashlib.sha256(repr(self._pinned()).encode()).hexdigest()[:12]
        return Cached(self.name, f"programs/{self.commands[0]}-{_platform()}-{pins}", is_movable=False)

    def find(self) -> Path | None:
        """The folder of its commands, or None if it has to be fetched."""
        if self.cached.is_in_place():
            return self.cached.folder / "bin"
        on_path = shutil.which(self.commands[0])
        folders = [Path(on_path).parent, Path(on_path).resolve().parent] if on_path else []
        folders += map(Path, self.system_folders)
        return next((folder.resolve() for folder in folders if self._is_in(folder)), None)

    def fetch(self, progress: Progress) -> Path:
        """The folder of its commands, which are first fetched if they are missing."""
        return self.find() or self.cached.ensure(partial(self._install, progress)) / "bin"

    def folder(self) -> Path:
        """As `fetch`, for a process that goes on to start others, and so should not have a downloader's threads."""
        return self.find() or apart(partial(self.fetch, PrintedProgress()))

    def _is_in(self, folder: Path) -> bool:
        if not all(os.access(folder / command, os.X_OK) for command in self.commands):
            return False
        try:
            printed = subprocess.check_output([folder / self.commands[0], "--version"], stderr=subprocess.DEVNULL)
        except (OSError, subprocess.CalledProcessError):
            return False
        return re.search(self.version, printed.decode(errors="replace")) is not None

    def _pinned(self) -> list[conda.Package]:
        listed = json.loads(PINS.read_text()).get(_platform(), {}).get(self.requirement, {})
        return [conda.Package(path, size, sha256) for path, (size, sha256) in listed.items()]

    def _install(self, progress: Progress, prefix: Path, work: Path) -> None:
        conda.install(self.name, self._pinned() or conda.solve(self.requirement, work), prefix, work, progress)
        # Under root, Postgres runs as another user, who must read them whatever root's umask is.
        for path in (prefix, *prefix.rglob("*")):
            if not path.is_symlink():
                mode = path.stat().st_mode
                path.chmod(mode | (0o055 if mode & stat.S_IXUSR else 0o044))


POSTGRES = Program(
    f"Postgres {POSTGRES_MAJOR}",
    f"postgresql={POSTGRES_MAJOR}",
    ("postgres", "initdb"),
    rf"\(PostgreSQL\) {POSTGRES_MAJOR}\.",
    (
        f"/usr/lib/postgresql/{POSTGRES_MAJOR}/bin",
        f"/usr/pgsql-{POSTGRES_MAJOR}/bin",
        f"/opt/homebrew/opt/postgresql@{POSTGRES_MAJOR}/bin",
        f"/usr/local/opt/postgresql@{POSTGRES_MAJOR}/bin",
    ),
)
VALKEY = Program("Valkey", "valkey-server=9", ("valkey-server",), r" v=([7-9]|\d\d)\.")


def _platform() -> str:
    return f"{platform.system()}-{platform.machine()}".lower()


def _renew_pins() -> None:
    pins = json.loads(PINS.read_text())
    with tempfile.TemporaryDirectory() as work:
        for program in (POSTGRES, VALKEY):
            packages = conda.solve(program.requirement, Path(work))
            listed = {package.path: [package.size, package.sha256] for package in packages}
            pins.setdefault(_platform(), {})[program.requirement] = listed
    one_package_a_line = re.sub(r"\[\s+(\d+),\s+(\S+)\s+\]", r"[\1, \2]", json.dumps(pins, indent=2))
    PINS.write_text(one_package_a_line + "\n")


if __name__ == "__main__":
    _renew_pins()
