"""`.npz` files whose arrays are mapped into memory rather than loaded.

Processes then share one copy, and the system reads only the pages that are used, and can drop them again.
"""

import math
import mmap
import os
import struct
import tempfile
import zipfile
from collections.abc import Mapping
from typing import IO
from weakref import WeakSet

import numpy as np
from numpy.lib import format as npy

_ALIGNMENT = 64  # numpy is several times slower on arrays that do not start at a multiple of their item size
_SMALLEST_MAPPED = 1 << 20  # bytes; each map holds a file descriptor
_HEADER_BYTES = 30  # before a zip member's name. The last four are the lengths of its name and its extra fields.
_ZIP64_BYTES = 20
_PADDING_FIELD = 0xD935  # the extra field that zip tools know as padding
_LONGEST_IN_MEMORY = 4 << 20  # bytes
_WORTH_DROPPING = 200 << 20  # bytes

_maps: WeakSet[mmap.mmap] = WeakSet()


def write(arrays: Mapping[str, np.ndarray], file: IO[bytes]) -> None:
    """Writes the arrays as `numpy.savez` would, but with each aligned in the file."""
    with zipfile.ZipFile(file, "w") as archive:
        for key, array in arrays.items():
            member = zipfile.ZipInfo(f"{key}.npy")
            unpadded = file.tell() + _HEADER_BYTES + len(member.filename.encode()) + _ZIP64_BYTES + 4
            padding = -unpadded % _ALIGNMENT
            member.extra = struct.pack("<HH", _PADDING_FIELD, padding) + bytes(padding)
            with archive.open(member, "w", force_zip64=True) as output:
                npy.write_array(output, array, version=(1, 0), allow_pickle=False)


def read(file: IO[bytes]) -> dict[str, np.ndarray]:
    """The file's arrays by name. They outlive it, and must not be changed. Raises ValueError if it is damaged."""
    try:
        with zipfile.ZipFile(file) as archive:
            members = archive.infolist()
            if any(member.compress_type or member.flag_bits & 1 for member in members) or archive.testzip():
                raise ValueError("damaged")
    except (zipfile.BadZipFile, EOFError, NotImplementedError) as error:
        raise ValueError("damaged") from error
    content = _content(file)
    return {member.filename.removesuffix(".npy"): _array(file, member, content) for member in members}


class Column:
    """An array that is written a part at a time. A long one goes to a temporary file, and is mapped from there."""

    def __init__(self, dtype: type[np.integer]) -> None:
        self._dtype = np.dtype(dtype)
        self._file = tempfile.SpooledTemporaryFile(_LONGEST_IN_MEMORY)  # noqa: SIM115  (`finished` closes it)

    def __len__(self) -> int:
        return self._file.tell() // self._dtype.itemsize

    def extend(self, values: np.ndarray) -> None:
        """Adds the values at the end."""
        self._file.write(values.astype(self._dtype).tobytes())

    def finished(self) -> np.ndarray:
        """The whole array. Nothing can be added afterwards."""
        with self._file:
            return np.frombuffer(_content(self._file, _LONGEST_IN_MEMORY + 1), self._dtype)


def drop_pages() -> bool:
    """Whether much is mapped. If so, lets go of the pages that were read, which stay in the system's cache."""
    is_much = sum(map(len, _maps)) > _WORTH_DROPPING
    for mapped in _maps if is_much else ():
        mapped.madvise(mmap.MADV_DONTNEED)
    return is_much


def _content(file: IO[bytes], smallest_mapped: int = _SMALLEST_MAPPED) -> mmap.mmap | bytes:
    if file.seek(0, os.SEEK_END) >= smallest_mapped:
        try:
            mapped = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
            _maps.add(mapped)
            return mapped
        except OSError:
            pass  # it is no file on a disk, or the file system has no maps
    file.seek(0)
    return file.read()


def _array(file: IO[bytes], member: zipfile.ZipInfo, content: mmap.mmap | bytes) -> np.ndarray:
    file.seek(member.header_offset + _HEADER_BYTES - 4)
    file.seek(sum(struct.unpack("<HH", file.read(4))), os.SEEK_CUR)
    npy.read_magic(file)
    shape, is_fortran, dtype = npy.read_array_header_1_0(file)
    return np.frombuffer(content, dtype, math.prod(shape), file.tell()).reshape(shape, order="F" if is_fortran else "C")
