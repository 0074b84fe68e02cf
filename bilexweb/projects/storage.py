"""The files of projects and termbases, through Django's storage API. No user's file name is ever part of a path."""

import contextlib
import shutil
import tempfile
import uuid
from collections.abc import Iterator
from datetime import datetime
from pathlib import Path
from typing import IO, Any

from django.core.files.base import ContentFile, File
from django.core.files.storage import FileSystemStorage, default_storage

from bilexweb.projects.models import OwnerKey, Project
from extraction.store import write_atomically


def is_computed(name: str) -> bool:
    """Whether the file is one of `extraction.store`'s, which are made again when they are missing."""
    return name.endswith(".npz")


class FolderStorage(FileSystemStorage):
    """Replaces a file in one step, since another worker may be reading it."""

    def get_available_name(self, name: str, max_length: int | None = None) -> str:
        return name

    def _save(self, name: str, content: Any) -> str:
        write_atomically(Path(self.path(name)), content)
        return name


class OwnerStore:
    """One project's or termbase's files, by names such as `texts/…`.

    Whatever the storage is, its failures are raised as OSError.
    """

    def __init__(self, owner: OwnerKey) -> None:
        self.prefix = f"{owner.kind}s/{owner.pk}/"

    def get(self, name: str) -> bytes | None:
        """The file's content, or None if it is missing."""
        try:
            return self.read(name)
        except FileNotFoundError:
            return None

    def read(self, name: str) -> bytes:
        with default_storage.open(self.prefix + name) as file:
            return bytes(file.read())

    def open(self, name: str) -> IO[bytes] | None:
        """The file on this machine's disk, or a temporary copy if it is elsewhere. None if it is missing."""
        try:
            if isinstance(default_storage, FileSystemStorage):
                return Path(default_storage.path(self.prefix + name)).open("rb")
            with default_storage.open(self.prefix + name) as remote, contextlib.ExitStack() as stack:
                copy = stack.enter_context(tempfile.TemporaryFile())
                shutil.copyfileobj(remote, copy)
                copy.seek(0)
                stack.pop_all()
                return copy
        except FileNotFoundError:
            return None

    def put(self, name: str, data: bytes | IO[bytes]) -> None:
        default_storage.save(self.prefix + name, ContentFile(data) if isinstance(data, bytes) else File(data, name))

    def add(self, folder: str, data: bytes) -> str:
        """Stores data under a new name, and returns that."""
        name = f"{folder}/{uuid.uuid4().hex}"
        self.put(name, data)
        return name

    def has(self, name: str) -> bool:
        return default_storage.exists(self.prefix + name)

    def delete(self, name: str) -> None:
        default_storage.delete(self.prefix + name)

    def stored_at(self, name: str) -> datetime:
        return default_storage.get_modified_time(self.prefix + name)

    def names(self, folder: str = "") -> list[str]:
        """Of all the owner's files, or of those under a folder such as `texts/`."""
        return [name for name in self._contents(folder) if name and not name.endswith("/")]

    def clear(self) -> None:
        """Removes all the owner's files and folders."""
        for name in list(self._contents("")):
            with contextlib.suppress(FileNotFoundError):
                self.delete(name)

    def _contents(self, folder: str) -> Iterator[str]:
        """Files, and then the folder that held them."""
        try:
            folders, files = default_storage.listdir(self.prefix + folder)
        except FileNotFoundError:
            return
        yield from (folder + file for file in files)
        for inner in folders:
            yield from self._contents(f"{folder}{inner}/")
        yield folder


class ProjectStore(OwnerStore):
    """A project's files. It is also a Store for the pipeline."""

    def __init__(self, project_id: int) -> None:
        super().__init__(OwnerKey(Project.kind, project_id))
