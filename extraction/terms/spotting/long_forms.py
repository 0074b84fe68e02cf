"""The places where a text spells an acronym out: "long form (LF)", "LF (long form)" and "LF: long form"."""

import math
import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from extraction.languages.base import Language, singular_acronyms
from extraction.spelling import lower, unaccented
from extraction.tokens import Tokens

_MARKS = ("(", "（", "[", ":")
_LONGEST_ACRONYM = 10
_LONGEST_FORM = 10  # tokens
_SHORTEST_PART = 4  # of a compound
_COMMON = 1e-7  # share of general text
_WORD = re.compile(r"[\w'-]+")
# What it costs to read a long form as its acronym. The initial of a word is free.
_INNER_CAPITAL = 1.0  # the G of "greenhouse gas (GHG)"
_INNER_SMALL_LETTER = 0.3  # the n of "énergies renouvelables (EnR)"
_SKIPPED_PART = 0.6  # "type" in "B-type natriuretic peptide (BNP)"
_SKIPPED_WORD = 1.5
_MOST_COST = 2.0

Words = tuple[tuple[str, float], ...]  # each with the cost of leaving it out


class LongForm(NamedTuple):
    """The token of an acronym, and the first and last tokens of what it stands for."""

    acronym: int
    first: int
    last: int


def _may_be_acronym(text: str) -> bool:
    """Whether the text is short and mostly in capitals: "HF", "ICDs", "HFpEF", "NT-proBNP"."""
    capitals = sum(map(str.isupper, text))
    return capitals >= 2 and len(text) <= min(_LONGEST_ACRONYM, 2 * capitals + 1) and text.replace("-", "").isalnum()


def long_forms(tokens: Tokens, language: Language) -> Iterator[LongForm]:
    """Each acronym beside a bracket or a colon, with the words on the other side that spell it out best."""
    is_short = np.array(list(map(_may_be_acronym, tokens.strings)), bool)[tokens.form]
    is_mark = np.array([string in _MARKS for string in tokens.strings], bool)[tokens.form]
    for mark in (np.flatnonzero(is_mark[1:-1] & (is_short[:-2] | is_short[2:])) + 1).tolist():
        for side in (1, -1):
            if is_short[mark + side] and (found := _long_form(tokens, language, mark, side)):
                yield found


def _long_form(tokens: Tokens, language: Language, mark: int, side: int) -> LongForm | None:
    """That of the acronym which is just after the mark, or just before it if `side` is -1."""
    letters = unaccented(singular_acronyms(tokens.strings[tokens.form[mark + side]])).replace("-", "")
    best, least = None, math.inf
    for size in range(1, _LONGEST_FORM + 1):
        far = mark - side * size
        is_in_sentence = 0 <= far < len(tokens) and tokens.sentence[far] == tokens.sentence[mark]
        if not is_in_sentence or not _WORD.fullmatch(tokens.strings[tokens.form[far]]):
            break
        first, last = sorted((far, mark - side))
        written = [tokens.strings[form] for form in tokens.form[first : last + 1].tolist()]
        cost = _cost_of_phrase(letters, written, language)
        if cost < least:
            best, least = LongForm(mark + side, first, last), cost
    return best if least <= _MOST_COST else None


def _cost_of_phrase(letters: str, written: list[str], language: Language) -> float:
    """Infinite unless the phrase starts and ends with content words, which both give their initials."""
    words: list[tuple[str, float]] = []
    for place, token in enumerate(map(lower, written)):
        is_edge = place in (0, len(written) - 1)
        if is_edge and token in language.function_words:
            return math.inf
        for number, part in enumerate(filter(None, token.split("-"))):
            skipped = _SKIPPED_PART if number else math.inf if is_edge else _SKIPPED_WORD
            words.append((unaccented(part), 0 if part in language.function_words else skipped))
    if len(words) == 1 and not _ends_in_word(lower(written[0]), letters[-1].lower(), language):
        return math.inf
    return _cost(letters, tuple(words))


def _ends_in_word(compound: str, initial: str, language: Language) -> bool:
    """Whether its last part is a common word with this initial, as in "electrocardiogram (ECG)"."""
    ends = (compound[cut:] for cut in range(_SHORTEST_PART - 1, len(compound) - _SHORTEST_PART + 1))
    return any(unaccented(end[0]) == initial and language.general_frequency(end) > _COMMON for end in ends)


@lru_cache(1 << 12)
def _cost(letters: str, words: Words) -> float:
    """The least that it costs to take the letters from the words, in order."""
    if not words:
        return math.inf if letters else 0
    (word, skipped), rest = words[0], words[1:]
    least = skipped + _cost(letters, rest)
    if letters and letters[0].lower() == word[0]:
        least = min(least, _cost(letters[1:], rest))
        inner, unread = 0.0, iter(word[1:])
        for taken, letter in enumerate(letters[1:], 2):
            if letter.lower() not in unread:
                break
            inner += _INNER_CAPITAL if letter.isupper() else _INNER_SMALL_LETTER
            least = min(least, inner + _cost(letters[taken:], rest))
    return least
