"""Zip and tar archives, and single compressed files. Every member is read or reported, but the system's own litter."""

import bz2
import gzip
import io
import lzma
import re
import tarfile
import zlib
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import PurePosixPath

from extraction.formats import limits
from extraction.formats.containers.archives import is_litter, is_system_file, path_parts
from extraction.formats.documents.base import Content, File, Format, Member, damaged
from extraction.formats.text.decoding import decode_name
from extraction.messages import InputError

_COMPRESSIONS: dict[bytes, Callable[..., io.BufferedIOBase]] = {
    rb"\x1f\x8b\x08": gzip.open,
    rb"BZh\d1AY&SY": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}
_STREAM_ERRORS = (tarfile.TarError, OSError, EOFError, ValueError, zlib.error, lzma.LZMAError)


def read_zip(file: File) -> Content:
    """The files of a zip, as members."""
    archive = file.archive
    return _content(Member(path, partial(archive.read, info)) for path, info in archive.members())


def read_tar(file: File) -> Content:
    """The files of a tar archive as members, or the one file that was compressed."""
    try:
        data = _uncompressed(file)
        if _is_tar(data):
            return _content(_tar_members(data, file))
    except _STREAM_ERRORS as error:
        raise InputError("The archive is damaged or incomplete.") from error
    if data is file.data:
        raise damaged()
    return Content(members=[Member(PurePosixPath(file.name).stem, lambda: data)])


def _content(members: Iterable[Member]) -> Content:
    kept = []
    for member in members:
        parts = member.path.split("/")
        if not any(map(is_litter, parts)):
            kept.append(member._replace(read=_hidden) if any(map(is_system_file, parts)) else member)
    if not kept:
        raise InputError("The archive holds no documents.")
    return Content(members=kept)


def _hidden() -> bytes:
    raise InputError("It is a hidden file. To have it read, take the dot off the start of its name or its folder's.")


def _opener(data: bytes) -> Callable[..., io.BufferedIOBase] | None:
    return next((opener for start, opener in _COMPRESSIONS.items() if re.match(start, data)), None)


def _uncompressed(file: File) -> bytes:
    """The file's bytes, unpacked a piece at a time, since nothing says beforehand how many there are."""
    opener = _opener(file.data)
    if opener is None:
        return file.data
    unpacked = io.BytesIO()
    with opener(io.BytesIO(file.data)) as stream:
        while piece := stream.read(limits.MEGABYTE):
            file.budget.size += unpacked.write(piece)
            limits.check_unpacked(file.budget.size)
    return unpacked.getvalue()


def _is_tar(data: bytes) -> bool:
    return data[257:263] in (b"ustar\x00", b"ustar ") and b"\x00" in data[:257]


def _tar_members(data: bytes, file: File) -> list[Member]:
    # Left open for the members to be read from. It holds only memory.
    archive = tarfile.TarFile(fileobj=io.BytesIO(data), encoding="utf-8", errors="surrogateescape")
    entries = []
    for entry in archive:
        file.budget.files += 1
        limits.check_files(file.budget.files)
        entries.append(entry)
    # tarfile takes a damaged header for the end of the archive.
    if entries and data[entries[-1].offset_data + entries[-1].size :].strip(b"\x00"):
        raise tarfile.ReadError
    counted = 0 if data is file.data else len(data)
    file.budget.size += max(sum(entry.size for entry in entries) - counted, 0)
    limits.check_unpacked(file.budget.size)
    names = (decode_name(entry.name.encode("utf-8", "surrogateescape")) for entry in entries)
    members = [
        Member("/".join(path_parts(name)) or name, partial(_read_member, archive, entry))
        for name, entry in zip(names, entries, strict=True)
        if not entry.isdir()
    ]
    return sorted(members, key=lambda member: member.path)


def _read_member(archive: tarfile.TarFile, entry: tarfile.TarInfo) -> bytes:
    limits.check_size(entry.size)
    try:
        stream = archive.extractfile(entry) if entry.isfile() else None
        if stream is None:
            raise InputError("It is a link or a device, not a file.")
        return stream.read()
    except _STREAM_ERRORS as error:
        raise InputError("The archive is damaged or incomplete.") from error


ZIP = Format(read_zip, (".zip",), lambda file: file.package == "zip")
TAR = Format(read_tar, (".tar", ".tgz", ".gz", ".bz2", ".xz"), lambda file: _is_tar(file.data) or _opener(file.data))
