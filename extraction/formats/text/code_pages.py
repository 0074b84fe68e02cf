"""Which code page a text is in, among those of the languages that declare theirs."""

import re
from collections.abc import Collection
from functools import cache

from extraction.languages import all_languages
from extraction.languages.base import LATIN, Language

_SAMPLE = 6_000  # bytes
_PLAUSIBLE = 0.85  # share of the characters beyond ASCII
_KNOWN_ENOUGH = 0.4  # share of the words, for a language that was not expected
_FEWEST_WORDS = 3  # likewise
_WESTERN_LANGUAGES = ("fr", "de", "en")
_PUNCTUATION = "€°«»…–—“”„‘’•µ×±²³§©®№\xa0\xad"
_WORD = re.compile(r"[^\W\d_]{2,}")


def better_code_page(data: bytes, western: str, western_share: float, expected: Collection[str]) -> str | None:
    """A code page in which the bytes give more real words than in the `western` one; or None.

    `western_share` is the share of the characters beyond ASCII that are plausible in the Western one.
    """
    lines = (line for line in data.splitlines() if not line.isascii())
    sample = b"\n".join(lines)[:_SAMPLE]
    as_western = sample.decode(western, "replace")
    rivals: list[tuple[float, bool, float, int, str]] = []
    for language in all_languages().values():
        is_expected = language.code in expected
        for code_page in language.code_pages if is_expected or western_share < 1 else ():
            text = sample.decode(code_page, "replace")
            share = _plausible_share(text, language)
            is_likelier = is_expected or (share > western_share and len(_words(text)) >= _FEWEST_WORDS)
            if share >= _PLAUSIBLE and is_likelier:
                known = _known_share(text, language.frequency_code or language.code)
                if is_expected or known >= _KNOWN_ENOUGH:
                    rivals.append((known, is_expected, share, -len(rivals), code_page))
    if not rivals:
        return None
    known, _, share, _, code_page = max(rivals)
    known_as_western = max(_known_share(as_western, code) for code in _WESTERN_LANGUAGES)
    return code_page if (known, share) > (known_as_western, western_share) else None


def _plausible_share(text: str, language: Language) -> float:
    beyond_ascii = len(text) - len(text.encode("ascii", "ignore"))
    return len(_plausible(language).findall(text)) / max(beyond_ascii, 1)


@cache
def _plausible(language: Language) -> re.Pattern[str]:
    """Matches a character that the language would use there. A capital does not follow a small letter."""
    small = language.letters
    capital = re.sub("[ -~]", "", "".join(letter.upper() for letter in small if len(letter.upper()) == 1))
    letter = f"[{small}]|(?<![a-z{small}])[{capital}]"
    if language.script != LATIN:
        letter = f"(?<![A-Za-z])(?:{letter})(?![A-Za-z])"
    return re.compile(f"{letter}|[{_PUNCTUATION}]")


def _words(text: str) -> list[str]:
    """The words that have a character beyond ASCII, for which the code page matters."""
    return [word for word in _WORD.findall(text) if not word.isascii()]


def _known_share(text: str, code: str) -> float:
    import wordfreq

    words = _words(text)
    # A wrong code page may turn a letter into a symbol, which cuts its word in two.
    count = max(len(words), sum(not token.isascii() and any(map(str.isalpha, token)) for token in text.split()), 1)
    return sum(wordfreq.word_frequency(word, code, "small") > 0 for word in words) / count
