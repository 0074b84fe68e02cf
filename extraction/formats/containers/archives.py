"""Zip files, read in memory: a member's path is only ever a name to show."""

import io
import lzma
import posixpath
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple
from urllib.parse import unquote

from extraction.formats import limits
from extraction.formats.containers.xml import parse_xml
from extraction.formats.text.decoding import decode_name
from extraction.messages import InputError

_LITTER = {"__macosx", "thumbs.db", "desktop.ini", ".ds_store", ".localized", ".directory", ".svn", ".hg"}
_OFFICE_FOLDERS = {"word": "docx", "xl": "xlsx", "ppt": "pptx"}
_OPEN_FAMILIES = {b"text": "odt", b"spreadsheet": "ods", b"presentation": "odp"}
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, NotImplementedError, EOFError, OSError, ValueError)


@dataclass
class Budget:
    """What an upload has unpacked so far, archives inside archives included."""

    size: int = 0
    files: int = 0


class Relationship(NamedTuple):
    """A link from one part of a Microsoft Office file to another."""

    id: str
    kind: str  # the last word of its type, such as "slide"
    target: str


def is_zip(data: bytes) -> bool:
    """Whether the bytes start as a zip does."""
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


class Archive:
    """An open zip, whose size and number of files count against the limits."""

    def __init__(self, data: bytes, budget: Budget | None = None) -> None:
        budget = budget or Budget()
        # Counted before the directory is parsed, which would take long for millions.
        limits.check_files(budget.files + data.count(b"PK\x01\x02"))
        try:
            self.zip = zipfile.ZipFile(io.BytesIO(data))
        except _ZIP_ERRORS as error:
            raise InputError("The archive is damaged or incomplete.") from error
        budget.files += len(self.zip.infolist())
        budget.size += sum(member.file_size for member in self.zip.infolist())
        limits.check_unpacked(budget.size)
        self.names = set(self.zip.namelist())

    def read(self, member: str | zipfile.ZipInfo) -> bytes:
        """A member's bytes. Raises InputError if it is too large, locked or damaged."""
        info = self.zip.getinfo(member) if isinstance(member, str) else member
        limits.check_size(info.file_size)
        if info.flag_bits & 1:
            raise InputError("It is locked with a password. Save a copy without one.")
        if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            # Python cannot bound how much the other methods unpack at once.
            raise InputError("It is packed with an unusual method. Make the zip again with ordinary compression.")
        try:
            with self.zip.open(info) as stream:
                return stream.read(info.file_size)  # a size that lies gives a checksum error
        except _ZIP_ERRORS as error:
            raise InputError("The archive is damaged or incomplete.") from error

    def members(self) -> Iterator[tuple[str, zipfile.ZipInfo]]:
        """The path and header of every member that is not a folder, sorted by path."""
        for info in sorted(self.zip.infolist(), key=lambda info: info.filename):
            name = _name_of(info)
            if info.file_size or not name.endswith(("/", "\\")):
                yield "/".join(path_parts(name)) or name, info

    def files(self) -> Iterator[tuple[str, zipfile.ZipInfo]]:
        """The path and header of each member, without hidden files and those that systems add."""
        return ((path, info) for path, info in self.members() if not any(map(is_system_file, path.split("/"))))

    @cached_property
    def kind(self) -> str:
        """The kind of file that the zip is, or "zip" for a plain archive.

        It is "docx", "xlsx", "pptx", "odt", "ods", "odp", "epub", "idml", or "other" for another application's.
        """
        if self.main_part:
            is_xml = self.main_part.endswith(".xml")
            return _OFFICE_FOLDERS.get(self.main_part.partition("/")[0], "other") if is_xml else "other"
        if "mimetype" in self.names:
            media_type = self.read("mimetype").strip()
            if "content.xml" in self.names:
                return _OPEN_FAMILIES.get(media_type.rpartition(b".")[2].removesuffix(b"-template"), "other")
            if "designmap.xml" in self.names:
                return "idml"
            if media_type == b"application/epub+zip":
                return "epub"
        return "other" if "[Content_Types].xml" in self.names else "zip"

    @cached_property
    def main_part(self) -> str:
        """The member that holds a Microsoft Office file's content. Empty for any other zip."""
        named = [one.target for one in self.relationships("") if one.kind == "officeDocument"]
        return next((name for name in (*named, "word/document.xml", "xl/workbook.xml") if name in self.names), "")

    def relationships(self, part: str) -> list[Relationship]:
        """What a part of a Microsoft Office file refers to. The part "" is the file itself."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        if listing not in self.names:
            return []
        return [
            Relationship(
                one.get("Id", ""), one.get("Type", "").rpartition("/")[2], resolve(part, one.get("Target", ""))
            )
            for one in parse_xml(self.read(listing))
        ]


def resolve(member: str, link: str) -> str:
    """The name of the member that another links to."""
    return posixpath.normpath(posixpath.join(posixpath.dirname(member), unquote(link))).lstrip("/")


def path_parts(name: str) -> list[str]:
    """The folders and file name of a member's path, without "." and ".."."""
    return [part for part in name.replace("\\", "/").split("/") if part not in ("", ".", "..")]


def is_litter(name: str) -> bool:
    """Whether a file or folder is one that systems and programs leave beside a person's own."""
    return name.lower() in _LITTER or name.startswith(("._", "~$", ".~lock.", ".git"))


def is_system_file(name: str) -> bool:
    """Whether a file or folder is hidden, or was left by a system or program."""
    return is_litter(name) or name.startswith(".")


def _name_of(info: zipfile.ZipInfo) -> str:
    """A member's name as text. Unless marked as UTF-8, it is in the encoding of the system that made the zip."""
    if info.flag_bits & 0x800:
        return info.filename
    # Not `filename`, in which Python on Windows has changed every byte that looks like a backslash.
    return decode_name(info.orig_filename.encode("cp437")).replace("\x00", "")
