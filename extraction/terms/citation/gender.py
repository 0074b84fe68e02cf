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
from extraction.values import Integers

if TYPE_CHECKING:
    from extraction.terms.index import TermIndex

_SHORTEST_HEAD = 3


class Genders:
    """Tells the gender of nouns.

    A gender is "m", "f", "n" or the common gender "c". Nouns are singular, and need not be in the corpus.
    """

    def __init__(self, index: TermIndex) -> None:
        self._index = index
        self._rules = citation_rules(index.code) or CitationRules()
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

    def is_told(self, noun: str) -> bool:
        """Whether the corpus or the noun's ending points to a gender, rather than the language's default."""
        return bool(self._possible(noun)) or self._has_telling_ending(noun)

    def _has_telling_ending(self, noun: str) -> bool:
        return any(ending and lower(noun).endswith(ending) for ending, _ in self._index.language.grammar.gender_endings)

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
        tokens, rules, genders = self._index.tokens, self._rules, self._index.language.grammar.gender_markers
        is_marker = np.array([string.lower() in genders for string in tokens.strings], bool)
        markers = np.flatnonzero(is_marker[tokens.form[:-2]])
        skips = tokens.tagged(tags.ADJECTIVE)[markers + 1] & (not self._index.language.adjectives_follow)
        nouns = markers + 1 + skips
        kept = tokens.tagged(tags.NOUN)[nouns]
        for marker, _, form, lemma, count in self._distinct(markers[kept], nouns[kept]):
            may_be_plural = form != lemma or re.search(rules.same_in_plural, form)
            if not (may_be_plural and marker in rules.plural_markers):
                yield lemma, genders[marker], count
                if form != lemma and not rules.noun_endings:  # a singular that looks plural: "le mors"
                    yield form, genders[marker], count

    def _adjectives(self) -> Iterator[tuple[str, str, int]]:
        """The same for the adjectives beside it that have the form of only one gender: "l'axe vertical"."""
        tokens, language = self._index.tokens, self._index.language
        has_cases = bool(language.grammar.genitives)
        if not (has_cases or language.grammar.adjectives_take_plural):
            return
        # After a link, the adjective may belong to an earlier noun.
        is_complement = np.roll(tokens.tagged(tags.LINK), 1) | np.roll(tokens.tagged(tags.LINK), 2)
        side = 1 if language.adjectives_follow else -1
        has_adjective = np.roll(tokens.tagged(tags.ADJECTIVE), -side)
        nouns = np.flatnonzero((tokens.tagged(tags.NOUN) & ~is_complement & has_adjective)[1:-1]) + 1
        for written, plain, form, lemma, count in self._distinct(nouns + side, nouns):
            # Another case's ending may look like another gender's, so there the noun's own ending is the better sign.
            if has_cases and (form != lemma or self._has_telling_ending(lemma)):
                continue
            fitting = [gender for gender in {"m", *language.grammar.agreement} if self._agrees(written, plain, gender)]
            if len(fitting) == 1:
                yield lemma, fitting[0], count

    def _agrees(self, written: str, plain: str, gender: str) -> bool:
        agreeing = self._index.morphology.agreeing
        return written in (agreeing(plain, gender), agreeing(plain, gender, True))

    def _distinct(self, witnesses: Integers, nouns: Integers) -> Iterator[tuple[str, str, str, str, int]]:
        """The form and lemma of a witness, those of its noun, and how often the four occur together."""
        tokens = self._index.tokens
        rows = np.stack([column[places] for places in (witnesses, nouns) for column in (tokens.form, tokens.lemma)], 1)
        distinct, counts = np.unique(rows, axis=0, return_counts=True)
        for row, count in zip(distinct.tolist(), counts.tolist(), strict=True):
            witness, plain, form, lemma = (tokens.strings[string].lower() for string in row)
            yield witness, plain, lower(form), lower(lemma), count
