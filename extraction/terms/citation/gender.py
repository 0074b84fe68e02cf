"""The gender of nouns, by the determiners and adjectives that a corpus puts with them."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from extraction.languages import tags
from extraction.languages.entries import CitationRules, citation_rules
from extraction.spelling import lower
from extraction.terms.term import NO_UNIT

if TYPE_CHECKING:
    from extraction.terms.index import TermIndex

_SHORTEST_HEAD = 3


class Genders:
    """Tells the gender of nouns.

    A gender is "m", "f", "n" or the common gender "c". Nouns are singular, and need not be in the corpus.
    """

    def __init__(self, index: TermIndex) -> None:
        self._index = index
        self._rules = citation_rules(index.code) or CitationRules(gender_markers=index.language.grammar.gender_markers)
        self._votes: dict[str, Counter[str]] = {}
        for noun, allowed, count in (*self._determiners(), *self._adjectives()):
            self._votes.setdefault(noun, Counter()).update(dict.fromkeys(allowed, count))

    def known(self, noun: str) -> str:
        """The noun's gender if the corpus or a telling ending leaves little doubt, else ""."""
        possible = self._possible(noun)
        if len(possible) == 1:
            return possible[0]
        by_ending = self._by_ending(noun)
        is_sure = re.search(self._rules.sure_gender, lower(noun)) and (not possible or by_ending in possible)
        return by_ending if is_sure else ""

    def likeliest(self, noun: str) -> str:
        """The noun's likeliest gender, or "" in a language without genders."""
        possible, by_ending = self._possible(noun), self._by_ending(noun)
        return self.known(noun) or (by_ending if by_ending in possible or not possible else possible[0])

    def _by_ending(self, noun: str) -> str:
        endings = self._index.language.grammar.gender_endings
        return next((gender for ending, gender in endings if lower(noun).endswith(ending)), "")

    def _possible(self, noun: str) -> list[str]:
        """The genders that fit most of its uses. Where those leave a doubt, a compound's last part is heard too."""
        votes: Counter[str] = Counter()
        possible: list[str] = []
        for part in self._with_heads(lower(noun)):
            votes += self._votes.get(part, Counter())
            most = max(votes.values(), default=0)
            possible = sorted(gender for gender, count in votes.items() if count == most)
            if len(possible) == 1:
                break
        return possible

    def _with_heads(self, noun: str) -> Iterator[str]:
        yield noun
        if self._index.language.compound_links is None:
            return
        is_word = self._index.morphology.is_word
        for cut in range(_SHORTEST_HEAD, len(noun) - _SHORTEST_HEAD + 1):
            if noun[cut:] in self._votes and (len(noun) - cut > _SHORTEST_HEAD or is_word(noun[:cut])):
                yield noun[cut:]

    def _determiners(self) -> Iterator[tuple[str, str, int]]:
        """Each noun with the genders that one of its determiners allows, and how often that is used."""
        tokens, rules = self._index.tokens, self._rules
        is_marker = np.array([string.lower() in rules.gender_markers for string in tokens.strings], bool)
        markers = np.flatnonzero(is_marker[tokens.form[:-2]])
        skips = tokens.tagged(tags.ADJECTIVE)[markers + 1] & (not self._index.language.adjectives_follow)
        nouns = markers + 1 + skips
        kept = tokens.tagged(tags.NOUN)[nouns]
        for marker, form, lemma, count in self._distinct(markers[kept], nouns[kept]):
            may_be_plural = form != lemma or re.search(rules.same_in_plural, form)
            if not (may_be_plural and marker in rules.plural_markers):
                yield lemma, rules.gender_markers[marker], count
                if form != lemma and not rules.noun_endings:  # a singular that looks plural: "le mors"
                    yield form, rules.gender_markers[marker], count

    def _adjectives(self) -> Iterator[tuple[str, str, int]]:
        """The same for adjectives that follow. After "de" and a noun, they may agree with an earlier noun."""
        tokens = self._index.tokens
        if not self._rules.gendered_adjectives:
            return
        is_noun = tokens.tagged(tags.NOUN) & (self._index.word_at != NO_UNIT)
        is_complement = np.roll(tokens.tagged(tags.LINK), 1) | np.roll(tokens.tagged(tags.LINK), 2)
        nouns = np.flatnonzero((is_noun & ~is_complement)[:-1] & tokens.tagged(tags.ADJECTIVE)[1:])
        for adjective, _, lemma, count in self._distinct(nouns + 1, nouns):
            for ending, gender in self._rules.gendered_adjectives.items():
                if re.search(ending, adjective):
                    yield lemma, gender, count

    def _distinct(self, witnesses: np.ndarray, nouns: np.ndarray) -> Iterator[tuple[str, str, str, int]]:
        tokens = self._index.tokens
        rows = np.stack([tokens.form[witnesses], tokens.form[nouns], tokens.lemma[nouns]], axis=1)
        distinct, counts = np.unique(rows, axis=0, return_counts=True)
        for row, count in zip(distinct.tolist(), counts.tolist(), strict=True):
            witness, form, lemma = (lower(tokens.strings[string]) for string in row)
            yield witness, form, lemma, count
