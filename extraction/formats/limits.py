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
    """The limit of this name in DEFAULTS, or what its environment variable sets."""
    setting = os.environ.get(f"BILEX_{name}", str(DEFAULTS[name]))
    if not setting.isdecimal():
        raise InputError("{setting} must be a whole number.", setting=f"BILEX_{name}")
    return int(setting)


def check_size(size: int) -> None:
    """Raises InputError if a file of so many bytes is too large."""
    if size > limit("MAX_FILE_MB") * MEGABYTE:
        raise InputError("It is larger than the limit of {limit} MB (BILEX_MAX_FILE_MB).", limit=limit("MAX_FILE_MB"))


def check_file(data: bytes) -> None:
    """Raises InputError if the file is empty or too large."""
    check_size(len(data))
    if not data:
        raise InputError("The file is empty.")


def check_unpacked(size: int) -> None:
    """Raises InputError if an upload may not unpack to so many bytes."""
    if size > limit("MAX_UNPACKED_MB") * MEGABYTE:
        raise InputError(
            "It unpacks to more than the limit of {limit} MB (BILEX_MAX_UNPACKED_MB).", limit=limit("MAX_UNPACKED_MB")
        )


def check_files(count: int) -> None:
    """Raises InputError if an upload may not hold so many files."""
    if count > limit("MAX_ARCHIVE_FILES"):
        raise InputError(
            "It holds more files than the limit of {limit} (BILEX_MAX_ARCHIVE_FILES).", limit=limit("MAX_ARCHIVE_FILES")
        )


def check_entries(count: int) -> None:
    """Raises InputError if a file may not have so many rows or entries."""
    if count > limit("MAX_ENTRIES"):
        raise InputError(
            "It has more rows or entries than the limit of {limit} (BILEX_MAX_ENTRIES).", limit=limit("MAX_ENTRIES")
        )


def check_depth(depth: int) -> None:
    """Raises InputError if archives are nested too deeply. `depth` is 1 for the members of the outermost."""
    if depth > limit("MAX_ARCHIVE_DEPTH"):
        raise InputError(
            "Archives are nested deeper than the limit of {limit} (BILEX_MAX_ARCHIVE_DEPTH).",
            limit=limit("MAX_ARCHIVE_DEPTH"),
        )
