"""Sentences that are not the document's own prose, and so give no terms."""

import re
from collections.abc import Callable, Mapping
from functools import cache, partial

import numpy as np
from numpy.typing import NDArray

from extraction.languages import COMMON_CODES, get_language, tags
from extraction.languages.base import Language
from extraction.terms.spotting.hashing import scrambled
from extraction.tokens import Tokens

_YEAR = re.compile(r"(?:19|20)\d\d[a-d]?")
_CITATION_WORDS = frozenset("pp vol journal proceedings proc conference press eds isbn doi ieee verlag thèse".split())
_OPERATORS = frozenset("=+×·^_<>≤≥≈∑∫√∂|{}*\\")
_BORROWED = 4  # how many times as frequent in English a word is, if it is not also one of the other language

Mask = NDArray[np.bool_]


def noisy_tokens(tokens: Tokens, language: Language) -> Mask:
    """True for the tokens of foreign passages, formulas, references and repeated lines."""
    starts = tokens.sentence_starts()
    length = np.diff(starts, append=len(tokens))

    def count(test: Callable[[str], object]) -> NDArray[np.integer]:
        passes = np.array([bool(test(string)) for string in tokens.strings], np.int32)
        return np.add.reduceat(passes[tokens.form], starts)

    prose = count(lambda word: word.isalpha() and (len(word) > 2 or not word.isascii()))
    own = count(lambda word: word.lower() in language.function_words and len(word) > 1)
    if language.spaced:
        others = (get_language(code).function_words for code in COMMON_CODES)
        foreign_words = frozenset().union(*others) - language.function_words
        foreign = count(lambda word: word.lower() in foreign_words and len(word) > 1)
        # An English title may have no function word.
        english = count(partial(is_english, language=language))
        is_title = (own == 0) & (english >= np.maximum(3, 0.6 * prose))
        is_foreign = ((foreign >= 2) & (foreign > own)) | is_title
    else:
        is_foreign = (count(re.compile(f"[{language.script}]").search) == 0) & (length > 2)

    is_formula = (count(_OPERATORS.__contains__) >= 1) & (prose < 0.3 * length)

    years = count(_YEAR.fullmatch)
    initials = count(lambda word: len(word) == 1 and word.isupper())
    cues = count(lambda word: word.lower() in _CITATION_WORDS)
    commas = count(lambda word: word in ",.:")
    is_citation = (commas >= 0.2 * length) & (np.minimum(initials, 2) + np.minimum(years, 1) + cues >= 3)
    heading = (count(lambda word: word.lower() in language.term_rules.reference_headings) > 0) & (length <= 4)
    in_list = _reference_lists(heading, (years + cues + initials) > 0, tokens.document[starts])

    noisy = is_foreign | is_formula | is_citation | in_list | _repeats(tokens, starts, length)
    return np.repeat(noisy, length)


def is_english(word: str, language: Language) -> bool:
    """Whether general English has the word far more often than this language has."""
    if language.code == "en" or len(word) < 3:
        return False
    return _common_english().get(word.lower(), 0) > _BORROWED * language.general_frequency(word)


@cache
def _common_english() -> Mapping[str, float]:
    import wordfreq

    return wordfreq.get_frequency_dict("en", "small")


def _reference_lists(heading: Mask, cites: Mask, document: NDArray[np.integer]) -> Mask:
    """From each heading such as "References" for as long as sentences keep looking like citations."""
    longest_gap = 4  # a title and a publisher are sentences with no sign of a citation
    inside = np.zeros(len(heading), bool)
    for first in np.flatnonzero(heading).tolist():
        last = first
        for position in range(first + 1, len(heading)):
            if document[position] != document[first] or position - last > longest_gap:
                break
            last = position if cites[position] else last
        if cites[first : last + 1].sum() >= 2:
            inside[first : last + 1] = True
    return inside


def _repeats(tokens: Tokens, starts: NDArray[np.integer], length: NDArray[np.integer]) -> Mask:
    """Later copies of a line that a document repeats, as running heads and notices are."""
    forms = np.where(tokens.tag == ord(tags.NUMBER), -1, tokens.form)
    content = np.add.reduceat(scrambled(forms), starts) + scrambled(-2 - tokens.document[starts])
    _, first, group, copies = np.unique(content, return_index=True, return_inverse=True, return_counts=True)
    return (copies[group] >= 3) & (first[group] != np.arange(len(starts))) & (length >= 5)
