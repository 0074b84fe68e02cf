"""Splitting words that are written as one."""

import math
import re
from collections.abc import Mapping

from extraction.languages.base import Language
from extraction.spelling import lower

# Déjean and Gaussier's limits against over-splitting: a word over 7 letters, parts over 3.
_SHORTEST_COMPOUND = 8
_SHORTEST_PART = 4
_LONGEST_COMPOUND = 60
_COMMON_WORD = 2e-6  # share of general text


class Splitter:
    """Splits compounds into words. `counts` holds the corpus frequency of each word, by its stem."""

    def __init__(self, language: Language, counts: Mapping[str, int]) -> None:
        self.language = language
        self.counts = counts
        self.boundary = re.compile(language.formation.compound_boundary or "(?!)")
        self.known: dict[str, list[str]] = {}

    def split(self, word: str) -> list[str]:
        """The word's lower-case parts without their linking letters, or the word alone if it is no compound."""
        word = word.lower()
        if word not in self.known:
            self.known[word] = self._split(word)
        return self.known[word]

    def _split(self, word: str) -> list[str]:
        if "-" in word:
            parts = [part for part in word.split("-") if part and part not in self.language.function_words]
            return [piece for part in parts for piece in self.split(part)] or [word]
        if self.language.compound_links is None or len(word) > _LONGEST_COMPOUND:
            return [word]
        if len(word) < _SHORTEST_COMPOUND:
            return self._with_short_part(word)
        options = [
            (weight * self._weight(word[cut:]), left, word[cut:])
            for cut in range(_SHORTEST_PART, len(word) - _SHORTEST_PART + 1)
            if self._weight(word[cut:])
            for left in self._without_link(word[:cut])
            if (weight := self._weight(left))
        ]
        if options:
            _, left, right = max(options)
            return self.split(left) + self.split(right)
        for match in self.boundary.finditer(word):
            left, right = word[: match.end(1)], word[match.end() :]
            # The s may start the next part instead, as in "Zeitung|stand" against "Leistungs|stand".
            if len(right) >= _SHORTEST_PART and (self._weight(right) or not self._weight("s" + right)):
                return self.split(left) + self.split(right)
        return self._with_short_part(word)

    def _with_short_part(self, word: str) -> list[str]:
        """Three letters are a word by chance too often, so the corpus must use it, and the whole must be rare."""
        size = _SHORTEST_PART - 1
        is_possible = self.language.formation.short_parts and len(word) >= 2 * size
        if not is_possible or self.language.general_frequencies.get(lower(word), 0) > _COMMON_WORD:
            return [word]
        start, end = word[:size], word[-size:]
        rest = word[size:]
        if self._is_short_part(start) and (self._is_short_part(rest) if len(rest) == size else self._weight(rest)):
            return [start, *self.split(rest)]
        if self._is_short_part(end):
            for left in filter(self._weight, self._without_link(word[:-size])):
                return [*self.split(left), end]
        return [word]

    def _is_short_part(self, part: str) -> bool:
        return bool(re.fullmatch(self.language.formation.short_parts, part)) and self._weight(part) > 1

    def _without_link(self, start: str) -> list[str]:
        options = [start.removesuffix(link) for link in self.language.compound_links or () if start.endswith(link)]
        return [option for option in options if len(option) >= _SHORTEST_PART]

    def _weight(self, part: str) -> float:
        """Zero for what is not a word. Corpus words count for more than common words that the corpus lacks."""
        if part in self.language.function_words:
            return 0
        if count := self.counts.get(self.language.stem(part), 0):
            return 1 + math.log(count)
        return 0.5 if self.language.general_frequencies.get(lower(part), 0) > _COMMON_WORD else 0
