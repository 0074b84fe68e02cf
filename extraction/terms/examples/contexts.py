"""The sentences that an entry can quote: good contexts of a term, and those that define it."""

import re
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from extraction.languages import tags
from extraction.languages.entries import definition_rules
from extraction.spelling import lower
from extraction.terms.index import TermIndex, occurrences_of
from extraction.terms.term import Term
from extraction.values import Floats, Integers

_MOST = 3  # sentences of each kind, for one term
_READABLE, _QUOTABLE = (8, 50), (7, 60)  # tokens
_IDEAL = 22
_LONGEST_DEFINITION = 90
_FULL_STOPS = (".", "。", "!")
_NOMINAL = tags.NOUN + tags.NAME
_GRAMMAR = tags.FUNCTION + tags.ARTICLE + tags.LINK
_SIGNS = tags.NUMBER + tags.BREAK


class Sentences:
    """Chooses among the sentences of an index, which it gives by their numbers."""

    def __init__(self, index: TermIndex) -> None:
        self._tokens, self._rules = index.tokens, definition_rules(index.code)
        self._is_spaced = index.language.spaced
        self._starts = index.tokens.sentence_starts()
        self._lengths = np.diff(self._starts, append=len(index.tokens))
        sides = (pattern.split("{term}") for pattern in self._rules.patterns)
        self._patterns = [(re.compile(f"(?:{before})$"), re.compile(after)) for before, after in sides]

    @cached_property
    def is_readable(self) -> NDArray[np.bool_]:
        """Whether each is prose. Headings and lines of tables have few function words, or many numbers and signs."""
        lengths = self._lengths
        is_prose = (self._count(_GRAMMAR) / lengths >= 0.2) & (self._count(_SIGNS) / lengths <= 0.25)
        return is_prose & (lengths >= _READABLE[0]) & (lengths <= _READABLE[1])

    def contexts(self, terms: Sequence[Term]) -> list[list[int]]:
        """For each term, its best contexts: whole sentences of moderate length, best if it is their subject."""
        term, first, last = occurrences_of(terms)
        sentence = self._tokens.sentence[first]
        is_nominal = np.append(self._tokens.tagged(_NOMINAL), False)
        is_modifier = np.append(self._tokens.tagged(tags.ADJECTIVE + tags.LINK), False)
        is_inside = is_nominal[first - 1] | is_nominal[last + 1]
        is_modified = is_modifier[first - 1] | is_modifier[last + 1]
        words_before = first - self._starts[sentence]
        merit = self._merits[sentence] - 2.5 * is_inside - 0.7 * is_modified + 1.5 * (words_before <= 2)
        kept = np.isfinite(merit)
        return _best(len(terms), term[kept], sentence[kept], merit[kept])

    def definitions(self, terms: Sequence[Term]) -> list[list[int]]:
        """For each term, the sentences that seem to define it, surest first."""
        term, first, last = occurrences_of(terms)
        sentence = self._tokens.sentence[first]
        is_noun = np.array([one.word_class in _NOMINAL for one in terms], bool)
        rank = np.full(len(term), -1)
        for place in np.flatnonzero(self._has_cue[sentence] & is_noun[term]).tolist():
            rank[place] = self._matching_pattern(int(sentence[place]), int(first[place]), int(last[place]))
        kept = rank >= 0
        return _best(len(terms), term[kept], sentence[kept], -rank[kept])

    def _matching_pattern(self, sentence: int, first: int, last: int) -> int:
        """The place of the first pattern that fits around these tokens, or -1."""
        start = int(self._starts[sentence])
        pieces = self._pieces(start, start + self._lengths[sentence])
        after = "".join(pieces[last + 1 - start :])
        before = "".join(pieces[: first - start]) + " " * pieces[first - start].startswith(" ")
        for place, (opening, closing) in enumerate(self._patterns):
            if closing.match(after) and opening.search(before.lstrip()):
                return place
        return -1

    def _pieces(self, start: int, end: int) -> list[str]:
        """Each of these tokens in lower case, after a space if it has one."""
        return self._spellings[self._has_gap[start:end], self._tokens.form[start:end]].tolist()

    @cached_property
    def _spellings(self) -> np.ndarray:
        words = [lower(string) for string in self._tokens.strings]
        return np.array([words, [f" {word}" for word in words]], object)

    @cached_property
    def _has_gap(self) -> NDArray[np.uint8]:
        return (np.append(False, self._tokens.start[1:] > self._tokens.end[:-1]) & self._is_spaced).astype(np.uint8)

    def _count(self, letters: str) -> Integers:
        """For each sentence, its tokens with one of these tags."""
        return np.add.reduceat(self._tokens.tagged(letters), self._starts, dtype=np.int32)

    def _matching(self, expression: str, among: NDArray[np.bool_]) -> NDArray[np.bool_]:
        """For each sentence, whether it is among these and has the expression."""
        search = re.compile(expression).search
        spans = zip(self._starts[among].tolist(), (self._starts + self._lengths)[among].tolist(), strict=True)
        found = among.copy()
        found[among] = [bool(search("".join(self._pieces(*span)).lstrip())) for span in spans]
        return found

    @cached_property
    def _has_cue(self) -> NDArray[np.bool_]:
        return self._matching(self._rules.cue, self._is_whole & (self._lengths <= _LONGEST_DEFINITION))

    @cached_property
    def _is_whole(self) -> NDArray[np.bool_]:
        """Headings and the rows of tables have no full stop, and a caption opens with a noun and a number."""
        tokens, starts = self._tokens, self._starts
        is_stop = np.array([string in _FULL_STOPS for string in tokens.strings], bool)
        is_caption = tokens.tagged(_NOMINAL)[starts] & np.append(tokens.tagged(tags.NUMBER), False)[starts + 1]
        return is_stop[tokens.form[starts + self._lengths - 1]] & ~is_caption

    @cached_property
    def _merits(self) -> Floats:
        """Of each sentence as a context; minus infinity if it cannot be one."""
        lengths, count = self._lengths, self._count
        grammar, signs = count(_GRAMMAR) / lengths, (count(_SIGNS) - 1) / lengths
        is_prose = self._is_whole & (grammar >= 0.15) & (signs <= 0.25) & (count(tags.VERBAL + tags.FUNCTION) > 0)
        is_quotable = is_prose & (lengths >= _QUOTABLE[0]) & (lengths <= _QUOTABLE[1])
        merits = -2 * np.abs(np.log(lengths / _IDEAL)) - 6 * signs - 0.3 * count(tags.NUMBER + tags.NAME)
        return np.where(is_quotable, merits - 1.5 * self._matching(self._rules.dependent, is_quotable), -np.inf)


def _best(count: int, term: np.ndarray, sentence: np.ndarray, merit: np.ndarray) -> list[list[int]]:
    """For each of `count` terms, its distinct sentences of highest merit. The arrays have one item an occurrence."""
    order = np.lexsort((sentence, -merit, term))
    bounds = np.searchsorted(term[order], np.arange(count + 1)).tolist()
    ordered = sentence[order].tolist()
    leading = (ordered[start : min(end, start + 2 * _MOST)] for start, end in pairwise(bounds))
    return [list(dict.fromkeys(numbers))[:_MOST] for numbers in leading]
