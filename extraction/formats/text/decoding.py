"""Bytes to text, whatever the encoding."""

import codecs
import re
from collections import Counter
from collections.abc import Collection
from contextlib import suppress

from extraction.formats.text.code_pages import better_code_page
from extraction.messages import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN = ("cp1252", "iso8859_15", "mac_roman", "cp850")  # the last two from Excel's "Macintosh" and "MS-DOS" CSV
_JAPANESE = ("cp932", "euc_jp")
_SAMPLE = 200_000
_BINARY_STARTS = (
    b"\x89PNG",
    b"\xff\xd8\xff",
    b"GIF8",
    b"\x7fELF",
    b"\x1f\x8b",
    b"PK\x03\x04",
    b"%PDF-",
    b"\xd0\xcf\x11\xe0",
)
_CONTROL = re.compile("[\x01-\x08\x0e-\x19\x1c-\x1f\ufffd]")
_LIKELY_WESTERN = re.compile(
    "[àâäçéèêëîïôöùûüœß€°«»…–—“”•µ×±²§©\xa0\xad]|(?<![a-zà-ÿ])[ÀÂÄÇÉÈÊÎÔÖÜŒ]|(?<=[A-Za-z])’|(?<![^\\s(])[‘„]"
)
_LIKELY_IN_A_NAME = re.compile("[àáâäçéèêëíîïñóôöúùûüœß°]|(?<![a-zà-ÿ])[ÀÁÂÄÇÉÈÊÍÎÑÓÔÖÜŒ]")
_NOT_WESTERN = re.compile(
    r"(?:windows-|cp)(?:125[013-8]|9(?:36|49|50))|iso-?8859-(?:[2-9]|1[36])|gb\w+|big5|euc-?kr|koi8-?\w", re.IGNORECASE
)
_KANA = re.compile("[ぁ-ヿ、。]")


def _as_windows(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "ignore"), error.end


codecs.register_error("bilex-windows", _as_windows)


def decode(data: bytes, languages: Collection[str] = (), declared: str = "") -> str:
    """The bytes as text, in their likeliest encoding. Raises InputError for a binary file.

    `languages` are those expected, and `declared` is the encoding that the file names, if any.
    """
    if data.startswith(_BINARY_STARTS):
        raise InputError("This is a binary file, not text.")
    encoding = _encoding(data, languages, declared)
    # Windows bytes pasted into UTF-8 are read as such.
    text = data.decode(encoding, "bilex-windows" if encoding.startswith("utf-8") else "replace")
    sample = text[:_SAMPLE].replace("\x00", "")
    if len(_CONTROL.findall(sample)) > 2 + 0.02 * len(sample):
        raise InputError("This is a binary file, not text.")
    return text.replace("\x00", "").removesuffix("\x1a")


def decode_name(name: bytes) -> str:
    """The name of an archive's member. It is too short for the statistics that `decode` goes by."""
    with suppress(UnicodeDecodeError):
        return name.decode("utf-8")
    japanese = [text for encoding in _JAPANESE if "\ufffd" not in (text := name.decode(encoding, "replace"))]
    best = max(japanese, key=_japanese_score, default="")
    # An accented letter and the letter after it also make a Japanese character, but one alone in a Western word.
    is_in_word = re.search(r"[A-Za-z][^ -~]|[^ -~][A-Za-z]", best) and not re.search("[ぁ-ヿ一-鿿]{2}", best)
    if _japanese_score(best) > 0.6 and not is_in_word:
        return best
    western = (name.decode(encoding, "replace") for encoding in ("cp850", "cp1252"))
    return max(western, key=lambda text: len(_LIKELY_IN_A_NAME.findall(text)))


def _encoding(data: bytes, languages: Collection[str], declared: str) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if wide := _unmarked_utf16(data[:_SAMPLE], languages):
        return wide
    if data.isascii():
        return "iso2022_jp_ext" if re.search(rb"\x1b\$[B@]", data) else "utf-8"
    text = data.decode("utf-8", "replace")
    errors = text.count("\ufffd") - data.count("\ufffd".encode())
    beyond_ascii = len(text) - len(text.encode("ascii", "ignore"))
    if errors <= 0.2 * beyond_ascii and (not errors or not _reads_as_japanese(data)):
        return "utf-8"

    # Lines that are plain ASCII say nothing about the encoding.
    start = max(data.rfind(b"\n", 0, next(re.finditer(rb"[\x80-\xff]", data)).start()), 0)
    sample = data[start : start + _SAMPLE]
    scores = {encoding: _western_score(sample.decode(encoding, "replace")) for encoding in _WESTERN}
    for encoding in _JAPANESE:
        text = sample.decode(encoding, "replace")
        if "ja" in languages or len(_KANA.findall(text)) > 0.1 * sum(not c.isascii() for c in text):
            scores[encoding] = _japanese_score(text) + 0.01
    best = max(scores, key=scores.__getitem__)
    # Cyrillic or Chinese bytes often look like accents, so such a declaration gives way only to a near-perfect score.
    if _NOT_WESTERN.fullmatch(declared) and scores[best] < 0.95 and _decodes(data, declared):
        return declared
    western = max(_WESTERN, key=scores.__getitem__)
    is_japanese = best in _JAPANESE and scores[best] > 0.9
    if not is_japanese and (code_page := better_code_page(sample, western, scores[western], languages)):
        return code_page
    return declared if declared and scores[best] < 0.5 and _decodes(data, declared) else best


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except (LookupError, ValueError):
        return False
    return True


def _reads_as_japanese(data: bytes) -> bool:
    return any(_japanese_score(data[:_SAMPLE].decode(encoding, "replace")) > 0.97 for encoding in _JAPANESE)


def _unmarked_utf16(sample: bytes, languages: Collection[str]) -> str | None:
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if max(even, odd) > 0.15 * len(sample) and min(even, odd) < 0.2 * max(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    if "ja" in languages and re.search(rb"[\x00-\x08]", sample):
        for encoding in ("utf-16-le", "utf-16-be"):
            text = sample.decode(encoding, "replace")
            if len(_KANA.findall(text)) > 0.15 * len(text):
                return encoding
    return None


def _western_score(text: str) -> float:
    """The share of characters beyond ASCII that French, German or English would use there."""
    return len(_LIKELY_WESTERN.findall(text)) / max(len(text) - len(text.encode("ascii", "ignore")), 1)


def _japanese_score(text: str) -> float:
    """The share of characters beyond ASCII that are kana, punctuation or the everyday kanji of JIS level 1."""
    counts = Counter(character for character in text if not character.isascii())
    usual = sum(
        count for character, count in counts.items() if b"\xa1" <= character.encode("euc_jp", "ignore") < b"\xd0"
    )
    half_width = sum(count for character, count in counts.items() if "ｦ" <= character <= "ﾟ")
    return (usual + 0.4 * half_width) / max(counts.total(), 1)
