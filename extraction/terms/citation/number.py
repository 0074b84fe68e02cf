"""Singulars, and the terms that live in the plural."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping
from functools import cache, cached_property
from os.path import commonprefix
from typing import TYPE_CHECKING

import numpy as np

from extraction.languages import tags
from extraction.languages.base import singular_acronyms
from extraction.languages.entries import CitationRules
from extraction.spelling import squash, unaccented

if TYPE_CHECKING:
    from extraction.terms.index import TermIndex

_IN_USE = 0.04  # a singular that general text uses less, against its plural, is another word or none
_SLIP = 0.04  # of a term's occurrences
_SHORTEST_HEAD, _LONG_HEAD = 4, 7  # letters; a short end is too often a rare word by chance
_COMMON = 1e-6  # share of general text, from which the lists have a word's other forms too
# Occurrences, all of them plural, after which that is a habit of the term.
_HABIT_OF_WORD = 10
_HABIT_OF_PHRASE = 25
_HABIT_WITH_PLURAL_HEAD = 8  # where general text too has the head in the plural about half of the time
_HABIT_OF_RARE_PHRASE, _HABIT_OF_HEAD = 3, 30  # where the corpus has that head in the plural throughout


class Singulars:
    """Finds the singular of nouns, and tells whether it is in use, by the corpus and by general vocabulary."""

    def __init__(self, index: TermIndex, rules: CitationRules) -> None:
        self._index, self._language, self._rules = index, index.language, rules
        tokens = index.tokens
        self._counts = _counted(index, tokens.form[tokens.tagged(tags.WORDS)])
        is_marker = np.array([string.lower() in rules.singular_markers for string in tokens.strings], bool)
        self._after_marker = _counted(index, tokens.form[1:][is_marker[tokens.form[:-1]]])
        self._after_number = _counted(index, tokens.form[1:][tokens.tagged(tags.NUMBER)[:-1]])
        self.singular = cache(self._singular)

    def _singular(self, word: str, lemma: str) -> str:
        """The word without the endings of number and case, in its own letter case. `lemma` is the tagger's."""
        if self._rules.noun_endings:
            return self._by_lemma(word, lemma)
        parts = word.split("-")
        if self._language.head_first:  # "arcs-en-ciel", "demi-tours"
            links = (place for place, part in enumerate(parts) if part in self._language.function_words and place)
            inflected = range(next(links, len(parts)))
        else:
            inflected = range(len(parts) - 1, len(parts))
        return "-".join(self._by_rule(part) if place in inflected else part for place, part in enumerate(parts))

    def _by_rule(self, word: str) -> str:
        if singular_acronyms(word) != word:
            return singular_acronyms(word)
        small = word.lower()
        singular = self._language.uninflected(small)
        # English puts "a" before a plural that modifies another noun, so one such use proves little.
        if singular == small or self._after_marker[small] > 0.2 * self._counts[small] or word.isupper():
            return word
        if self._language.general_frequency(small):
            is_real = self._is_in_use(singular, small)
        else:
            is_regular = not re.search(self._rules.invariable, small)
            is_real = singular in self._counts or (is_regular and self.is_attested(singular, small))
        return _spelled_like(singular, word) if is_real else word

    def _by_lemma(self, word: str, lemma: str) -> str:
        small = word.lower()
        if small == lemma:
            return word
        is_regular = re.fullmatch(re.escape(unaccented(lemma)) + f"{self._rules.noun_endings}?", unaccented(small))
        if not is_regular and not (
            self._language.general_frequency(lemma) and len(commonprefix([small, lemma])) >= len(small) - 3
        ):
            return word
        # A compound inflects as its last part, which general vocabulary may know.
        cuts = (cut for cut in range(len(lemma) - _SHORTEST_HEAD + 1) if self._language.general_frequency(small[cut:]))
        cut = next(cuts, 0)
        is_real = lemma in self._counts or self._language.general_frequency(
            lemma[cut:]
        ) >= _IN_USE / 4 * self._language.general_frequency(small[cut:])
        return _spelled_like(lemma, word) if is_real else word

    def is_attested(self, plain: str, inflected: str) -> bool:
        """Whether the corpus, general text or a known suffix vouches for this plain form of a lower-case word."""
        general = self._language.general_frequency
        if plain in self._counts or general(plain) > _IN_USE * general(inflected):
            return True
        # A compound inflects as its last part: "electroválvulas" as "válvulas", and "betacoronavírus" as "vírus".
        for cut in range(1, min(len(plain), len(inflected)) - _SHORTEST_HEAD + 1):
            end, plain_end = inflected[cut:], plain[cut:]
            is_common = general(end) > _COMMON
            is_word = is_common or (len(end) >= _LONG_HEAD and general(end) > 0)
            if is_word and general(plain_end) > _IN_USE * general(end):
                return True
            if is_common:
                break
        return any(plain.endswith(ending) for ending, _ in self._language.grammar.class_endings if len(ending) > 2)

    def _is_in_use(self, singular: str, plural: str) -> bool:
        in_corpus = self._counts[singular] > max(0.1 * self._counts[plural], 1)
        # Without its last letter, such a word is often another by chance: "abus", "Abu".
        least = 0.5 if re.search(self._rules.invariable, plural) else _IN_USE
        return in_corpus or self._language.general_frequency(singular) >= least * self._language.general_frequency(
            plural
        )

    def is_invariable(self, word: str) -> bool:
        """Whether it looks plural, yet is a singular as well: "processus"."""
        word = word.lower()
        has_no_singular = self._language.uninflected(word) == word
        is_singular = has_no_singular or self._after_marker[word] > 0
        return (is_singular and word.endswith(("s", "x"))) or bool(re.search(self._rules.invariable, word))

    def is_plural_noun(self, word: str) -> bool:
        """Whether the language lists it as one that has a sense of its own in the plural."""
        return bool(re.search(self._rules.plural_nouns, word.lower()))

    def lives_in_plural(self, head: str, singular: str, forms: Mapping[str, int], is_phrase: bool) -> bool:
        """Whether a term with these spellings, whose head is this plural, is cited so: "human rights"."""
        total = sum(forms.values())
        plurals = sum(count for form, count in forms.items() if squash(head) in squash(form))
        if plurals < (1 - _SLIP) * total or re.search(self._rules.genitive, head):
            return False
        head, singular = head.lower(), singular.lower()
        if self.is_plural_noun(head):
            return True
        general = self._language.general_frequency
        if not is_phrase:
            return plurals >= _HABIT_OF_WORD and general(singular) < 0.3 * general(head)
        if general(singular) > 1.2 * general(head):
            return plurals >= _HABIT_OF_PHRASE
        return plurals >= _HABIT_WITH_PLURAL_HEAD or self._is_uncounted_plural(head, singular, plurals)

    def _is_uncounted_plural(self, plural: str, singular: str, in_phrase: int) -> bool:
        """Whether the corpus keeps a noun in the plural without ever counting it: "soins", but not "patients"."""
        count = self._counts[plural]
        is_habit = in_phrase >= _HABIT_OF_RARE_PHRASE or count >= _HABIT_OF_HEAD
        is_counted = self._after_number[plural] > 0.02 * count
        return is_habit and not is_counted and self._counts[singular] <= 0.1 * count

    def headword(self, lemma: str) -> str:
        """The lemma, or a form of it that is a lemma too and that the corpus far prefers: Czech "data" for "datum"."""
        return self._headwords.get(lemma, lemma)

    @cached_property
    def _headwords(self) -> dict[str, str]:
        lemmas = _counted(self._index, self._index.tokens.lemma[self._index.tokens.tagged(tags.NOUN)])
        frequent = {self._language.uninflected(word): word for word in lemmas if self._counts[word] >= _HABIT_OF_WORD}
        return {plain: word for plain, word in frequent.items() if self._counts[plain] <= 0.1 * self._counts[word]}


def _counted(index: TermIndex, strings: np.ndarray) -> Counter[str]:
    counts: Counter[str] = Counter()
    for string, count in zip(*np.unique(strings, return_counts=True), strict=True):
        counts[index.tokens.strings[string].lower()] += int(count)
    return counts


def _spelled_like(small: str, model: str) -> str:
    """A lower-case word with the capitals of another form of it."""
    letters = (letter.upper() if model[place : place + 1].isupper() else letter for place, letter in enumerate(small))
    return "".join(letters)
