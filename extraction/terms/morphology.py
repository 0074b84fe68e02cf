"""Inflecting and deriving words, by a language's rules, with a corpus and general vocabulary as judges."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache, cached_property
from typing import TYPE_CHECKING

from extraction.languages import tags
from extraction.languages.dictionary import listed_lemma
from extraction.languages.grammar import reversed_endings, with_endings
from extraction.spelling import squash

if TYPE_CHECKING:
    from extraction.terms.index import TermIndex

_SLIP = 3e-8  # a rarer word of the general lists is as likely a misspelling or a foreign word
_SHORTEST_BASE = 4


class Morphology:
    """Inflects and derives words, which need not be in the corpus."""

    def __init__(self, index: TermIndex) -> None:
        self.index, self.language, self.grammar = index, index.language, index.language.grammar
        self.bases = cache(self._bases)
        self.gender = cache(self._gender)
        self.unit = cache(self._unit)
        self.agreeing = cache(self._agreeing)

    def general_frequency(self, word: str) -> float:
        """The word's share of general text."""
        return self.language.general_frequency(word)

    def is_word(self, word: str) -> bool:
        """Whether the corpus or general vocabulary has this very form."""
        return self.general_frequency(word) > _SLIP or squash(word) in self.index.spellings

    def _unit(self, word: str) -> int | None:
        return self.index.find(word, loosely=False)

    def plain_form(self, word: str) -> str:
        """The word without the ending that agreement gave it, if the corpus lacks that form: "axiale" gives "axial"."""
        if self.unit(word) is not None:
            return word
        endings = (ending for of_gender in self.grammar.agreement.values() for ending in reversed_endings(of_gender))
        forms = list(with_endings(self.singular(word), tuple(endings)))
        lemma = listed_lemma(word, self.language.dictionary_code) if forms else None
        return (
            lemma if lemma and lemma in forms else next((form for form in forms if self.unit(form) is not None), word)
        )

    def word_class(self, word: str, default: str) -> str:
        """The word's tag as the corpus uses it, else by its ending, else `default`."""
        unit = self.unit(word)
        if unit is not None and self.index.frequency[unit]:
            return tags.word_class(self.index.tags[unit])
        if self.language.capitalises_nouns and word[:1].isupper():
            return default if default == tags.NAME else tags.NOUN
        return self.class_by_ending(word) or default

    def class_by_ending(self, word: str) -> str | None:
        """The tag that the word's ending suggests, or None."""
        return next((tag for ending, tag in self.grammar.class_endings if word.endswith(ending)), None)

    def singular(self, noun: str) -> str:
        """The noun's singular, or the noun itself if it has none in use."""
        if self.language.inflection.keyed_by_lemma or not noun.islower():
            return noun
        singular = self.language.uninflected(noun)
        is_in_use = self.general_frequency(singular) >= 0.1 * self.general_frequency(noun)
        return singular if is_in_use and self.is_word(singular) else noun

    def is_plural(self, noun: str) -> bool:
        """Whether the noun is the plural of a singular that is in use."""
        return self.singular(noun) != noun

    def plural(self, word: str) -> str:
        """The word's likeliest plural."""
        return self._likeliest(with_endings(word, self.grammar.plurals), word)

    def genitive(self, noun: str) -> str:
        """The noun's likeliest genitive."""
        return self._likeliest(with_endings(noun, self.grammar.genitives), noun)

    def possessed(self, phrase: str) -> str:
        """The word with the ending that marks the head of a phrase. Several words are left as they are."""
        return phrase if " " in phrase else self._likeliest(with_endings(phrase, self.grammar.possessives), phrase)

    def _agreeing(self, adjective: str, gender: str, is_plural: bool = False) -> str:
        """The form of a plain adjective that goes with a noun of this gender and number."""
        form = self._likeliest(with_endings(adjective, self.grammar.agreement.get(gender, ())), adjective)
        return self.plural(form) if is_plural and self.grammar.adjectives_take_plural else form

    def is_leading(self, word: str) -> bool:
        """Whether it is a form of one of the few adjectives that go before their noun."""
        return word in self._leading_forms

    @cached_property
    def _leading_forms(self) -> frozenset[str]:
        leading = self.grammar.leading_adjectives
        return leading.union(self.agreeing(adjective, "f") for adjective in leading)

    def _likeliest(self, forms: Iterable[str], unchanged: str) -> str:
        """The first of the forms that is a word, or else the first."""
        forms = list(forms)
        return next(filter(self.is_word, forms), forms[0] if forms else unchanged)

    def _gender(self, noun: str) -> str:
        """The likeliest gender of a noun, in the singular or the plural; "" if nouns have none."""
        return self.index.genders.likeliest(self.singular(noun))

    def _bases(self, word: str) -> tuple[tuple[str, str], ...]:
        """The words that this one may be derived from, each after the kind of derivation."""
        word = self.singular(word).lower()
        found = [
            (kind, base)
            for kind, endings in self.grammar.derivations.items()
            for base in with_endings(word, reversed_endings(endings))
            if len(base) >= _SHORTEST_BASE and base != word and self._is_plain_word(base)
        ]
        return tuple(dict.fromkeys(found))

    def derived(self, word: str, kind: str) -> list[str]:
        """The words of this kind that are derived from `word`, commonest first."""
        forms = set(filter(self.is_word, with_endings(word.lower(), self.grammar.derivations.get(kind, ()))))
        return sorted(forms, key=lambda form: (-self.general_frequency(form), form))

    def _is_plain_word(self, word: str) -> bool:
        """Stricter than `is_word`, since what is left without an ending is often some rare word by chance."""
        return self.general_frequency(word) > 10 * _SLIP or squash(word) in self.index.spellings
