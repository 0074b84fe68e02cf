"""Ways of comparing strings that hold for every language."""

import re
import unicodedata

_SEPARATORS = re.compile(r"[\s\-‐‑'’・]+")
# Latin accents only: the marks on kana tell words apart.
_ACCENTS = re.compile("[\u0300-\u036f]")


def lower(text: str) -> str:
    if text.isascii():
        return text.lower()
    return unicodedata.normalize("NFKC", text).casefold().replace("œ", "oe").replace("æ", "ae").replace("’", "'")


def squash(text: str) -> str:
    """The same for spellings that differ in case, spaces, hyphens or apostrophes."""
    key = lower(text).replace(" ", "")
    return key if key.isalnum() else _SEPARATORS.sub("", key)


def unaccented(text: str) -> str:
    if text.isascii():
        return text
    return unicodedata.normalize("NFC", _ACCENTS.sub("", unicodedata.normalize("NFD", text)))


def search_key(text: str) -> str:
    """What a search compares: no case, no accents, hyphens as spaces. "I" is also the capital of Turkish "ı"."""
    return _SEPARATORS.sub(" ", unaccented(lower(text))).replace("ı", "i").strip()
