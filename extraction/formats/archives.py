"""Zip files, read in memory: a member's path is only ever a name to show."""

import io
import lzma
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass

from extraction.formats import limits
from extraction.messages import InputError

_SYSTEM_FILES = {"__macosx", "thumbs.db", "desktop.ini"}
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, NotImplementedError, EOFError, OSError, ValueError)


@dataclass
class Budget:
    """What an upload has unpacked so far, archives inside archives included."""

    size: int = 0
    files: int = 0


def is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


class Archive:
    def __init__(self, data: bytes, budget: Budget | None = None) -> None:
        budget = budget or Budget()
        most = limits.limit("MAX_ARCHIVE_FILES")
        # Counted before the directory is parsed, which would take long for millions.
        if budget.files + data.count(b"PK\x01\x02") > most:
            raise InputError("It holds more files than the limit of {limit} (BILEX_MAX_ARCHIVE_FILES).", limit=most)
        try:
            self.zip = zipfile.ZipFile(io.BytesIO(data))
        except _ZIP_ERRORS as error:
            raise InputError("The archive is damaged or incomplete.") from error
        budget.files += len(self.zip.infolist())
        budget.size += sum(member.file_size for member in self.zip.infolist())
        limits.check_unpacked(budget.size)
        self.names = set(self.zip.namelist())

    def read(self, member: str | zipfile.ZipInfo) -> bytes:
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

    def files(self) -> Iterator[tuple[str, zipfile.ZipInfo]]:
        """The members that a person put there, by name."""
        for info in sorted(self.zip.infolist(), key=lambda info: info.filename):
            parts = [part for part in _name_of(info).replace("\\", "/").split("/") if part not in ("", ".", "..")]
            if parts and not info.is_dir() and not any(map(is_system_file, parts)):
                yield "/".join(parts), info

    @property
    def kind(self) -> str:
        """ "docx", "xlsx", "odt", "ods", "other" for another application's file, or "zip"."""
        if "word/document.xml" in self.names:
            return "docx"
        if "xl/workbook.xml" in self.names:
            return "xlsx"
        if {"mimetype", "content.xml"} <= self.names:
            family = self.read("mimetype").rpartition(b".")[2].strip()
            return {b"text": "odt", b"spreadsheet": "ods"}.get(family, "other")
        return "other" if "[Content_Types].xml" in self.names else "zip"


def is_system_file(name: str) -> bool:
    return name.lower() in _SYSTEM_FILES or name.startswith((".", "~$"))


def _name_of(info: zipfile.ZipInfo) -> str:
    """Many tools write UTF-8 or Shift-JIS names without saying so."""
    if not info.flag_bits & 0x800:
        raw = info.filename.encode("cp437", "replace")
        for encoding in ("utf-8", "cp932"):
            name = raw.decode(encoding, "replace")
            if "\ufffd" not in name and (encoding == "utf-8" or any("ぁ" <= letter <= "ヿ" for letter in name)):
                return name
    return info.filename
