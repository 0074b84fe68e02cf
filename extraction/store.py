"""Computed arrays, kept under a hash of what they were computed from."""

import errno
import hashlib
import io
import json
import os
import shutil
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import IO, Any, Protocol

import numpy as np
from scipy import sparse

from extraction import npz

# Part of every name: raise it when a stored layout, or the way it is computed, changes.
FORMAT_VERSION = 5
_IN_MEMORY = 32 << 20  # bytes; a larger record is written through a temporary file

Record = dict[str, Any]


class Store(Protocol):
    """Files by name. A name is a relative path, such as `index/….npz`."""

    def open(self, name: str) -> IO[bytes] | None:
        """The file, open for reading, or None if there is none."""

    def get(self, name: str) -> bytes | None:
        """The file's content, or None if there is none."""

    def put(self, name: str, data: bytes | IO[bytes]) -> None:
        """Stores the file whole or not at all, in place of any that has this name."""

    def has(self, name: str) -> bool:
        """Whether there is a file of this name."""


class FolderStore:
    """A Store in a folder of this machine."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def open(self, name: str) -> IO[bytes] | None:
        try:
            return (self.folder / name).open("rb")
        except FileNotFoundError:
            return None

    def get(self, name: str) -> bytes | None:
        try:
            return (self.folder / name).read_bytes()
        except FileNotFoundError:
            return None

    def put(self, name: str, data: bytes | IO[bytes]) -> None:
        write_atomically(self.folder / name, data)

    def has(self, name: str) -> bool:
        return (self.folder / name).exists()


def write_atomically(path: Path, data: bytes | IO[bytes]) -> None:
    """Writes a file so that readers see all of it or none, even if the writer is killed.

    A reader that has the old file mapped keeps that one.
    """
    path.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.NamedTemporaryFile(dir=path.parent, suffix=".part", delete=False) as partial:
        try:
            shutil.copyfileobj(io.BytesIO(data) if isinstance(data, bytes) else data, partial, 1 << 20)
            partial.flush()
            os.replace(partial.name, path)
        except OSError:
            os.unlink(partial.name)
            raise


def name_for(kind: str, *inputs: object) -> str:
    """The name in a store for a result of this kind that is computed from `inputs`, which must be JSON values."""
    described = json.dumps([FORMAT_VERSION, *inputs], sort_keys=True)
    return f"{kind}/{hashlib.sha256(described.encode()).hexdigest()[:40]}.npz"


def write_record(record: Mapping[str, Any], file: IO[bytes]) -> None:
    """Writes arrays, CSR matrices and JSON values as one `.npz` file without pickles."""
    arrays: dict[str, Any] = {}
    plain: Record = {}
    shapes: Record = {}
    for key, value in record.items():
        if isinstance(value, np.ndarray):
            arrays[key] = value
        elif sparse.issparse(value):
            shapes[key] = [int(size) for size in value.shape]
            matrix = value.tocsr()
            matrix.sum_duplicates()  # which scipy would otherwise do in place, once it is mapped
            for part in ("data", "indices", "indptr"):
                arrays[f"{key}.{part}"] = getattr(matrix, part)
        else:
            plain[key] = value
    header = json.dumps({"version": FORMAT_VERSION, "plain": plain, "sparse": shapes})
    npz.write({"header": np.frombuffer(header.encode(), np.uint8), **arrays}, file)


def read_record(file: IO[bytes]) -> Record:
    """The record that `write_record` wrote. Raises ValueError if the file is damaged, or in another format."""
    arrays: Record = npz.read(file)
    header = json.loads(arrays.pop("header").tobytes()) if "header" in arrays else {}
    if header.get("version") != FORMAT_VERSION:
        raise ValueError("stored in another format")
    for key, shape in header["sparse"].items():
        parts = tuple(arrays.pop(f"{key}.{part}") for part in ("data", "indices", "indptr"))
        arrays[key] = sparse.csr_array(parts, shape=tuple(shape))
    return arrays | header["plain"]


def pack(record: Mapping[str, Any]) -> bytes:
    """The bytes that `write_record` would write."""
    file = io.BytesIO()
    write_record(record, file)
    return file.getvalue()


def stored(store: Store, name: str) -> Record | None:
    """The record under `name`; None if it is absent or damaged."""
    file = store.open(name)
    if file is None:
        return None
    with file:
        try:
            return read_record(file)
        except ValueError:
            return None


def save(store: Store, name: str, record: Record) -> None:
    """Stores the record under `name`."""
    with tempfile.SpooledTemporaryFile(_IN_MEMORY) as file:
        write_record(record, file)
        file.seek(0)
        store.put(name, file)


def ensure(store: Store, name: str, compute: Callable[[], Record]) -> None:
    """Computes and stores the record unless it is there, for a caller that does not need it itself."""
    if not store.has(name):
        save(store, name, compute())


def cached(store: Store, name: str, compute: Callable[[], Record]) -> Record:
    """The record stored under `name`, computed first if it is absent or damaged."""
    record = stored(store, name)
    if record is None:
        save(store, name, compute())
        record = stored(store, name)  # so that a fresh result is in every way the same as a stored one
    if record is None:
        raise OSError(errno.EIO, "It was gone or damaged just after it was stored", name)
    return record
