"""How much a file may hold. Each limit has an environment variable of the same name after `BILEX_`."""

import os

from extraction.messages import InputError

DEFAULTS = {
    "MAX_FILE_MB": 200,
    "MAX_UNPACKED_MB": 500,
    "MAX_ARCHIVE_FILES": 10_000,
    "MAX_ARCHIVE_DEPTH": 3,
    "MAX_ENTRIES": 2_000_000,
    "MAX_READ_SECONDS": 600,
}
MEGABYTE = 1 << 20


def limit(name: str) -> int:
    setting = os.environ.get(f"BILEX_{name}", str(DEFAULTS[name]))
    if not setting.isdecimal():
        raise InputError("{setting} must be a whole number.", setting=f"BILEX_{name}")
    return int(setting)


def check_size(size: int) -> None:
    if size > limit("MAX_FILE_MB") * MEGABYTE:
        raise InputError("It is larger than the limit of {limit} MB (BILEX_MAX_FILE_MB).", limit=limit("MAX_FILE_MB"))


def check_file(data: bytes) -> None:
    check_size(len(data))
    if not data:
        raise InputError("The file is empty.")


def check_unpacked(size: int) -> None:
    if size > limit("MAX_UNPACKED_MB") * MEGABYTE:
        raise InputError(
            "It unpacks to more than the limit of {limit} MB (BILEX_MAX_UNPACKED_MB).", limit=limit("MAX_UNPACKED_MB")
        )


def check_files(count: int) -> None:
    if count > limit("MAX_ARCHIVE_FILES"):
        raise InputError(
            "It holds more files than the limit of {limit} (BILEX_MAX_ARCHIVE_FILES).", limit=limit("MAX_ARCHIVE_FILES")
        )


def check_entries(count: int) -> None:
    if count > limit("MAX_ENTRIES"):
        raise InputError(
            "It has more rows or entries than the limit of {limit} (BILEX_MAX_ENTRIES).", limit=limit("MAX_ENTRIES")
        )


def check_depth(depth: int) -> None:
    """`depth` is 1 for the members of an archive that is in no other."""
    if depth > limit("MAX_ARCHIVE_DEPTH"):
        raise InputError(
            "Archives are nested deeper than the limit of {limit} (BILEX_MAX_ARCHIVE_DEPTH).",
            limit=limit("MAX_ARCHIVE_DEPTH"),
        )
