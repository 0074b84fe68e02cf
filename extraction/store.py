"""Computed arrays, kept under a hash of what they were computed from."""

import hashlib
import io
import json
import os
import tempfile
import zipfile
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, Protocol

import numpy as np
from scipy import sparse

# Part of every name: raise it when a stored layout, or the way it is computed, changes.
FORMAT_VERSION = 3

Record = dict[str, Any]


class Store(Protocol):
    def get(self, name: str) -> bytes | None: ...

    def put(self, name: str, data: bytes) -> None: ...

    def has(self, name: str) -> bool: ...


class FolderStore:
    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def get(self, name: str) -> bytes | None:
        try:
            return (self.folder / name).read_bytes()
        except FileNotFoundError:
            return None

    def put(self, name: str, data: bytes) -> None:
        write_atomically(self.folder / name, data)

    def has(self, name: str) -> bool:
        return (self.folder / name).exists()


def write_atomically(path: Path, data: bytes) -> None:
    """Readers see the whole file or none, even if the writer is killed."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.NamedTemporaryFile(dir=path.parent, suffix=".part", delete=False) as partial:
        try:
            partial.write(data)
            partial.flush()
            os.replace(partial.name, path)
        except OSError:
            os.unlink(partial.name)
            raise


def name_for(kind: str, *inputs: object) -> str:
    """`inputs` must be JSON values."""
    described = json.dumps([FORMAT_VERSION, *inputs], sort_keys=True)
    return f"{kind}/{hashlib.sha256(described.encode()).hexdigest()[:40]}.npz"


def pack(record: Mapping[str, Any]) -> bytes:
    """Arrays, CSR matrices and JSON values as one `.npz` file without pickles."""
    arrays: dict[str, Any] = {}
    plain: Record = {}
    shapes: Record = {}
    for key, value in record.items():
        if isinstance(value, np.ndarray):
            arrays[key] = value
        elif sparse.issparse(value):
            shapes[key] = [int(size) for size in value.shape]
            matrix = value.tocsr()
            for part in ("data", "indices", "indptr"):
                arrays[f"{key}.{part}"] = getattr(matrix, part)
        else:
            plain[key] = value
    header = json.dumps({"version": FORMAT_VERSION, "plain": plain, "sparse": shapes})
    buffer = io.BytesIO()
    np.savez(buffer, header=np.frombuffer(header.encode(), np.uint8), **arrays)
    return buffer.getvalue()


def unpack(data: bytes) -> Record:
    with np.load(io.BytesIO(data), allow_pickle=False) as archive:
        arrays = dict(archive)
    header = json.loads(arrays.pop("header").tobytes())
    if header["version"] != FORMAT_VERSION:
        raise ValueError("stored in another format")
    for key, shape in header["sparse"].items():
        parts = tuple(arrays.pop(f"{key}.{part}") for part in ("data", "indices", "indptr"))
        arrays[key] = sparse.csr_array(parts, shape=tuple(shape))
    return arrays | header["plain"]


def cached(store: Store, name: str, compute: Callable[[], Record]) -> Record:
    """The record stored under `name`, computed first if it is absent or damaged."""
    data = store.get(name)
    if data is not None:
        try:
            return unpack(data)
        except (zipfile.BadZipFile, ValueError, EOFError, KeyError):
            pass
    data = pack(compute())
    store.put(name, data)
    return unpack(data)  # so that a fresh result is in every way the same as a stored one
