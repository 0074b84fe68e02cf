"""FreeDict's dictionaries in the dictd format: a `.dict.dz` or `.dict` file, with or without its `.index`."""

import gzip
import io
import re
import zlib
from collections.abc import Iterator

from extraction.formats import limits
from extraction.formats.containers.tables import Row
from extraction.messages import InputError

_DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
_PRONUNCIATION = re.compile(r" /[^/\s][^/]*/(?=$|[ ,])")
_GRAMMAR = re.compile(r" ?<[^<>]*>")
_SENSE_NUMBER = re.compile(r"\d+\.(?: |$)")
_ASIDE = re.compile(r'\s*(?:\(.*\)$|"|(?:see|Synonyms?|Note|See also):)')


def dictd_rows(data: bytes, index: bytes | None) -> list[Row]:
    """A row for each sense: the headwords, then the translations."""
    if data.startswith(b"\x1f\x8b"):
        try:
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(limits.limit("MAX_FILE_MB") * limits.MEGABYTE + 1)
        except (OSError, EOFError, zlib.error) as error:
            raise InputError("The archive is damaged or incomplete.") from error
        limits.check_size(len(data))
    limits.check_entries(data.count(b"\n") // 4)  # an entry takes a few lines
    entries = _indexed(data, index) if index else _by_headwords(data.decode("utf-8", "replace").split("\n"))
    rows = [
        Row(line, [_bare(lines[0]), _bare(translations)])
        for line, lines in entries
        for translations in _senses(lines[1:])
    ]
    if not rows:
        raise InputError("No dictionary entry was found. Put the .dict.dz and .index files in one zip, and add that.")
    return rows


def _indexed(data: bytes, index: bytes) -> Iterator[tuple[int, list[str]]]:
    seen = set()
    for line, entry in enumerate(index.decode("utf-8", "replace").splitlines(), 1):
        headword, *place = entry.split("\t")[:3]
        if len(place) == 2 and not re.match("00-?database", headword) and set("".join(place)) <= set(_DIGITS):
            start, size = (sum(_DIGITS.index(d) * 64**n for n, d in enumerate(reversed(number))) for number in place)
            if start not in seen:
                seen.add(start)
                yield line, data[start : start + min(size, 20_000)].decode("utf-8", "replace").strip("\n").split("\n")


def _by_headwords(lines: list[str]) -> Iterator[tuple[int, list[str]]]:
    """A headword is followed by its pronunciation or, where translations are not, by its part of speech."""
    tagged = sum(line.endswith(">") and not _PRONUNCIATION.search(line) for line in lines)
    spoken = sum(bool(_PRONUNCIATION.search(line)) for line in lines)
    starts = [
        place
        for place, line in enumerate(lines)
        if not line.startswith("  ")
        and (_PRONUNCIATION.search(line) or (line.endswith(">") and (not spoken or tagged < 0.4 * spoken)))
    ]
    for start, end in zip(starts, [*starts[1:], len(lines) - 2], strict=False):
        yield start + 1, lines[start : max(end, start + 2)]


def _senses(lines: list[str]) -> Iterator[str]:
    """The first line of the entry and of each numbered sense. Other lines are definitions and examples."""
    expected = True
    for line in lines:
        if number := _SENSE_NUMBER.match(line):
            line, expected = line[number.end() :], True
        if expected and line.strip() and not _ASIDE.match(line):
            yield re.sub(r" \d+\.$", "", line)
            expected = False


def _bare(line: str) -> str:
    return _GRAMMAR.sub("", _PRONUNCIATION.sub("", line)).replace("\x00", "").strip()
