"""The letter case of a term in running text, whatever headings make of it."""

from __future__ import annotations

import re
from functools import cache
from typing import TYPE_CHECKING

import numpy as np

from extraction.languages import tags
from extraction.tokens import Tokens
from extraction.values import Integers

if TYPE_CHECKING:
    from extraction.terms.index import TermIndex

_LONGEST_ACRONYM = 5
_MOST_WITNESSES = 50


class LetterCase:
    """Tells how words are written in running text.

    `written` are the index's tokens before their repair, which gave each word one case everywhere.
    """

    def __init__(self, index: TermIndex, written: Tokens) -> None:
        self._index, self._written = index, written
        is_small = np.array([string.islower() for string in written.strings], bool)[written.form]
        starts = written.sentence_starts()
        lengths = np.diff(starts, append=len(written))
        is_word = index.tokens.tagged(tags.WORDS)
        small, words = (np.add.reduceat(mask, starts, dtype=np.int32) for mask in (is_word & is_small, is_word))
        self._ordinary_word = cache(self._cased)
        self._is_running = np.repeat(small >= np.maximum(0.25 * words, 1), lengths)
        self._in_text = written.forms_where(self._is_running)
        self._is_running[starts] = False
        self._inside = written.forms_where(self._is_running)
        self._small = written.forms_where(is_small)

    def ordinary(self, words: list[str], letters: str, unit: int) -> list[str]:
        """A unit's words in the letter case of running text. `letters` are their tags."""
        if tags.NAME in letters and len(words) > 1:
            words = self._as_in_running_text(words, *self._index.occurrences(unit))
        return [self._ordinary_word(word, tag, tags.NAME in letters) for word, tag in zip(words, letters, strict=True)]

    def _as_in_running_text(self, words: list[str], first: Integers, last: Integers) -> list[str]:
        """A name keeps the capitals of its ordinary words: "European Central Bank"."""
        starts = first[self._is_running[first] & (last - first + 1 == len(words))][:_MOST_WITNESSES]
        cased = []
        for place, word in enumerate(words):
            seen = [self._written.strings[form] for form in self._written.form[starts + place].tolist()]
            same = [spelling for spelling in seen if spelling.lower() == word.lower()]
            cased.append(max(sorted(set(same), reverse=True), key=same.count, default=word))
        return cased

    def _cased(self, word: str, tag: str, is_in_name: bool) -> str:
        language = self._index.language
        takes_capital = tag == tags.NAME or (tag == tags.NOUN and language.capitalises_nouns)
        if word.islower():
            # "Iraqi" is no name, yet is never written small.
            is_proper = tag == tags.ADJECTIVE and word not in self._small and word.capitalize() in self._inside
            return word.capitalize() if is_proper and not language.head_first and "-" not in word else word
        if word.isupper() and word.isalpha():
            is_long = len(word) > _LONGEST_ACRONYM or (len(word) > 3 and word.lower() in self._small)
            if is_long and word not in self._in_text and self._may_be_word(word):
                return word.capitalize() if takes_capital else word.lower()
        elif "-" in word and not takes_capital and not is_in_name and not language.capitalises_nouns:
            return "-".join(map(self._ordinary_part, word.split("-")))
        return word

    def _may_be_word(self, word: str) -> bool:
        language = self._index.language
        return word.lower() in language.general_frequencies or len(word) > 2 * _LONGEST_ACRONYM

    def _ordinary_part(self, part: str) -> str:
        """Of a word such as "Short-Term" or "pan-European"."""
        is_capitalised = re.fullmatch(r"[^\W\d_]{2,}", part) and part.istitle()
        is_name = part in self._inside and part.lower() not in self._small
        return part.lower() if is_capitalised and not is_name else part
