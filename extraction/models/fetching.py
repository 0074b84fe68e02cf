"""The user's cache, which holds each fetched model or program whole or not at all."""

import errno
import hashlib
import math
import os
import shutil
import sys
import zlib
from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path

import platformdirs
from filelock import FileLock, Timeout

from extraction.messages import InputError

# Is told the name of what is being fetched, the bytes that have come, and the bytes in all.
Progress = Callable[[str, int, int], None]

_COMPLETE = ".complete"  # written last, so a folder without it is the remains of an attempt
_WORK = ".work"
_SYSTEM_CACHE = Path("/var/cache/bilex")  # root's, which every user may read


def no_progress(name: str, done: int, total: int) -> None:
    """Shows nothing."""


class PrintedProgress:
    """Writes to standard error: one line that changes on a terminal, and a line for each quarter in a log."""

    def __init__(self) -> None:
        self._shown: tuple[str, int] | None = None

    def __call__(self, name: str, done: int, total: int) -> None:
        is_terminal = sys.stderr.isatty()
        step = 1 if is_terminal else 25
        percent = min(100 * done // max(total, 1), 100) // step * step
        if (name, percent) != self._shown:
            self._shown = (name, percent)
            end = "\r" if is_terminal and percent < 100 else "\n"
            print(f"Fetching {name} ({megabytes(total)}): {percent}%", end=end, file=sys.stderr, flush=True)


def megabytes(size: int) -> str:
    """A size in bytes, as people read it."""
    return f"{math.ceil(size / 1e6)} MB"


def cache_folder() -> Path:
    """The folder of everything that is fetched. Nothing in it is the user's work."""
    if chosen := os.environ.get("BILEX_CACHE_DIR"):
        return Path(chosen).expanduser().resolve()
    if os.geteuid() == 0:  # Postgres then runs as another user, who cannot reach programs in root's home
        return _SYSTEM_CACHE.resolve()
    return platformdirs.user_cache_path("bilex").resolve()


def size_on_disk(folder: Path) -> int:
    """The bytes of all the files under a folder."""
    return sum(path.stat().st_size for path in _files_in(folder))


def sha256_of(path: Path) -> str:
    """The file's SHA-256 digest, in hexadecimal."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def wrong_digest(file_name: str) -> InputError:
    """The error for a file that is not the one that was pinned."""
    return InputError("What was fetched as {name} has the wrong digest, and was not kept. Try again.", name=file_name)


@dataclass(frozen=True)
class Cached:
    """One model or program in the cache."""

    name: str  # for the user
    key: str  # names its folder, and changes whenever its content would
    is_movable: bool = True  # if not, a copy that was made at another path counts as missing

    @property
    def folder(self) -> Path:
        """Its folder in the user's cache, or in the system's if only that has it."""
        own, shared = self._folder_in(cache_folder()), self._folder_in(_SYSTEM_CACHE.resolve())
        may_share = not os.environ.get("BILEX_CACHE_DIR")
        return shared if may_share and os.path.exists(shared / _COMPLETE) and not os.path.exists(own) else own

    def _folder_in(self, cache: Path) -> Path:
        place = "" if self.is_movable else f"-{zlib.crc32(bytes(cache)):08x}"
        return cache / (self.key + place)

    def is_in_place(self) -> bool:
        """Whether it has been fetched whole."""
        return os.path.exists(self.folder / _COMPLETE)

    def ensure(self, fill: Callable[[Path, Path], None]) -> Path:
        """Its folder. If that is missing, `fill(folder, work)` makes it first, in one process while the others wait.

        `work` is an empty folder for downloads, which is removed afterwards.
        """
        if self.is_in_place():
            return self.folder
        try:
            self.folder.parent.mkdir(parents=True, exist_ok=True)
            with self._lock():
                if not self.is_in_place():
                    self._make(fill)
        except InputError:
            raise
        except Exception as error:  # each client library has its own kinds
            raise self._explained(error) from error
        return self.folder

    def _lock(self) -> AbstractContextManager[object]:
        lock = FileLock(self.folder.with_name(f".{self.folder.name}.lock"))
        try:
            return lock.acquire(blocking=False)
        except Timeout:
            print(f"Waiting for another process, which is fetching {self.name}", file=sys.stderr, flush=True)
            return lock.acquire()

    def _make(self, fill: Callable[[Path, Path], None]) -> None:
        # It is built where it stays, because an installed program knows its own path and cannot be moved.
        shutil.rmtree(self.folder, ignore_errors=True)
        try:
            (self.folder / _WORK).mkdir(parents=True)
            fill(self.folder, self.folder / _WORK)
            shutil.rmtree(self.folder / _WORK)
            for path in _files_in(self.folder):
                with path.open("rb") as file:
                    os.fsync(file.fileno())
            (self.folder / _COMPLETE).write_text(f"{self.name}\n")
        except BaseException:
            shutil.rmtree(self.folder, ignore_errors=True)
            raise

    def _explained(self, error: Exception) -> InputError:
        # Libraries that are not written in Python give the system's error only as text.
        for number in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EACCES, errno.EROFS, errno.ENOTDIR):
            if os.strerror(number) in str(error):
                return InputError(
                    "{name} cannot be kept in {folder}: {cause}. BILEX_CACHE_DIR names another folder.",
                    name=self.name,
                    folder=str(cache_folder()),
                    cause=os.strerror(number),
                )
        cause = (str(error).strip() or type(error).__name__).splitlines()[0].rstrip(".")
        return InputError(
            "{name} could not be fetched ({cause}). Check the network, and run: bilex install",
            name=self.name,
            cause=cause,
        )


def _files_in(folder: Path) -> list[Path]:
    return [path for path in folder.rglob("*") if path.is_file() and not path.is_symlink()]
