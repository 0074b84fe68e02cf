"""Ways of comparing strings that hold for every language."""

import re
import unicodedata

_SEPARATORS = re.compile(r"[\s\-‐‑'’・]+")
# Latin accents only: the marks on kana tell words apart.
_ACCENTS = re.compile("[\u0300-\u036f]")


def lower(text: str) -> str:
    """The text in lower case, with ligatures and other variant characters written plainly: `Œuf` gives `oeuf`."""
    if text.isascii():
        return text.lower()
    return unicodedata.normalize("NFKC", text).casefold().replace("œ", "oe").replace("æ", "ae").replace("’", "'")


def squash(text: str) -> str:
    """A key that is the same for spellings which differ only in case, spaces, hyphens or apostrophes."""
    key = lower(text).replace(" ", "")
    return key if key.isalnum() else _SEPARATORS.sub("", key)


def unaccented(text: str) -> str:
    """The text without the accents of its Latin letters."""
    if text.isascii():
        return text
    return unicodedata.normalize("NFC", _ACCENTS.sub("", unicodedata.normalize("NFD", text)))


def search_key(text: str) -> str:
    """The text as a search compares it: no case, no accents, hyphens as spaces, and Turkish "ı" as "i"."""
    return _SEPARATORS.sub(" ", unaccented(lower(text))).replace("ı", "i").strip()


def is_acronym(text: str) -> bool:
    """Whether the text is one short word, of which two letters or more, and at least half, are capitals."""
    capitals = sum(map(str.isupper, text))
    return capitals >= 2 and len(text) <= min(8, 2 * capitals) and " " not in text
