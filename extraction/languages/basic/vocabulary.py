"""A word's lemma and class out of context, from simplemma's dictionary and the frequencies of general text."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import islice, takewhile
from os.path import commonprefix
from typing import NamedTuple

from extraction.languages import tags
from extraction.languages.base import Language, pairs
from extraction.languages.dictionary import is_listed, listed_lemma, lookup_strategy
from extraction.languages.grammar import reversed_endings, with_endings
from extraction.spelling import lower

_LONGEST_WORD = 60
_SHORTEST_INFLECTED = 4
_SHORTEST_ADVERB = 7
_COMMON = 4e-5  # share of general text, from which a word's other forms are in the lists too
_ATTESTED = 1e-6
_SHORTEST_ENDING, _WHOLE_WORD, _LONGEST_ENDING = 2, 6, 8
_FEWEST_VOTERS, _VOTERS, _MOST_ALIKE = 4, 24, 2000
_NEW_VERB = 0.25  # the weight of a verb's vote
_RARE_VERB = 0.15  # the frequency of an infinitive, against that of its supposed form
_SINGULAR_SHARE = 0.2  # of its plural's frequency; a rarer look-alike is some other word


@dataclass(frozen=True)
class WordClasses:
    """How to tell the classes of a language's words. A word that passes no test is a noun.

    `verbs` and `adjectives` list lemmas, or their endings. "ar>ando" also asks that the form in "-ando" has that
    lemma, which tells the verb "girar" from the noun "lugar".
    """

    verbs: str = ""
    adjectives: str = ""
    nouns: str = ""  # endings that only a noun's lemma has
    adverbs: str = ""  # endings of words as written
    derived_adverbs: str = ""  # from the ending of an adverb to that of its adjective, where nouns end alike
    participles: str = "(?!)"  # regular expression, for the end of a verb's form
    finite: str = "(?!)"  # the same for any verb's form, where the dictionary's lemmas are bare roots
    verbal_nouns: str = ""  # from a form that the dictionary files under its verb, to the noun's own lemma
    inflects: bool = True  # if not, each word is its own lemma


class Reading(NamedTuple):
    """A word's lemma and tag."""

    lemma: str
    tag: str


class _Change(NamedTuple):
    """From a form's ending to its lemma's."""

    old: str
    new: str
    tag: str


class Vocabulary:
    """Finds the lemmas and classes of lower-case words. `code` is the language's in simplemma."""

    def __init__(self, language: Language, code: str, classes: WordClasses) -> None:
        from simplemma.strategies import CliticDecompositionStrategy

        self.language, self.code, self.classes = language, code, classes
        self._clitics = CliticDecompositionStrategy(lookup_strategy())
        self._verbal_nouns = pairs(classes.verbal_nouns)
        self._singulars = reversed_endings(tuple(pair for pair in language.grammar.plurals if pair[0] != pair[1]))
        self._participle = re.compile(f"(?:{classes.participles})$")
        self._finite = re.compile(f"(?:{classes.finite})$")
        self._listed = lru_cache(1 << 17)(self._look_up)
        self._usual_changes = lru_cache(1 << 16)(self._vote)
        self.reading = lru_cache(1 << 17)(self._reading)

    def knows(self, word: str) -> bool:
        """Whether the dictionary lists the word."""
        return is_listed(word, self.code)

    def is_surely_noun(self, lemma: str) -> bool:
        """Whether the lemma has an ending that only nouns have."""
        return lemma.endswith(tuple(self.classes.nouns.split()))

    def is_name(self, word: str) -> bool:
        """Whether a word that is written with a capital in mid-sentence is a name, rather than part of a heading."""
        lemma = len(word) <= _LONGEST_WORD and listed_lemma(word, self.code)
        return not lemma or lemma[0].isupper()

    def nominal(self, word: str) -> str:
        """The lemma that the word has if it is a noun or an adjective: "cargas" gives "carga", not "cargar"."""
        lemma, tag = self.reading(word)
        if tag in tags.VERBAL and self._singulars:
            return self._singular(word)
        return lemma

    def as_written(self, folded: str) -> str:
        """The word as it was before `spelling.lower` changed its "æ" or its Greek final sigma."""
        word = re.sub("σ$", "ς", folded)
        if "æ" in self.language.letters and "ae" in word and not self.knows(word):
            return word.replace("ae", "æ")
        return word

    def _reading(self, word: str) -> Reading:
        classes = self.classes
        if self._is_adverb(word):
            return Reading(word, tags.ADVERB)
        reading = self._classified(word, self._lemma(word))
        if reading.tag == tags.VERB and self._singulars:
            # "turbinas" is also a form of a verb that nobody uses, and "cargas" the plural of a listed noun.
            singular = self._singular(word)
            is_rare_verb = self._frequency(reading.lemma) < _RARE_VERB * self._frequency(word)
            has_plural = singular != word or any(
                map(self._frequency, with_endings(word, self.language.grammar.plurals))
            )
            if (is_rare_verb and has_plural) or self._classified(singular, self._lemma(singular)).tag == tags.NOUN:
                return Reading(singular, tags.NOUN)
        if reading.tag != tags.NOUN or not classes.inflects or self.is_surely_noun(reading.lemma):
            return reading
        if self.language.adjectives_first and (adjective := self._adjective_of(word, reading.lemma)):
            return Reading(adjective, tags.ADJECTIVE)
        if not self._listed(word.rpartition("-")[2]):
            # No form of it can be looked up, so the words that end alike tell. A verb's form is seldom so rare.
            tag = self._by_analogy(word).tag
            return reading._replace(tag=tag) if tag == tags.ADJECTIVE or reading.lemma != word else reading
        # Adverbs, and the function words that the language's list lacks, are common and have one form.
        if reading.lemma == word and self._frequency(word) > _COMMON and not self._has_other_forms(word):
            return Reading(word, tags.ADVERB)
        return reading

    def _is_adverb(self, word: str) -> bool:
        if len(word) < _SHORTEST_ADVERB:
            return False
        adjectives = with_endings(word, pairs(self.classes.derived_adverbs))
        is_derived = self._listed(word) in (None, word) and any(map(self._is_adjective, adjectives))
        return (is_derived or word.endswith(tuple(self.classes.adverbs.split()))) and not self._has_other_forms(word)

    def _is_adjective(self, word: str) -> bool:
        """Whether it is the lemma of one, in the dictionary or else in general text."""
        is_lemma = self._listed(word) == word or (not self._listed(word) and self._frequency(word) > 0)
        return is_lemma and self._classified(word, word).tag == tags.ADJECTIVE

    def _adjective_of(self, word: str, lemma: str) -> str | None:
        """The dictionary lists some forms of adjectives as words of their own, or under a surname."""
        endings = (pair for rules in self.language.grammar.agreement.values() for pair in reversed_endings(rules))
        for plain in with_endings(word, tuple(endings)):
            is_adjective = self._listed(plain) == plain and self._classified(plain, plain).tag == tags.ADJECTIVE
            if is_adjective and self._frequency(lemma) <= self._frequency(word):
                return None if lemma == word and self._has_other_forms(word) else plain
        return None

    def _classified(self, word: str, lemma: str) -> Reading:
        if self.is_surely_noun(lemma):
            return Reading(lemma, tags.NOUN)
        if self._finite.search(word):
            return Reading(lemma, tags.VERB)
        if self._passes(lemma, self.classes.verbs):
            if noun := next(with_endings(word, self._verbal_nouns), None):
                return Reading(noun, tags.NOUN)
            is_participle = word != lemma and self._participle.search(word)
            return Reading(lemma, tags.PARTICIPLE if is_participle else tags.VERB)
        return Reading(lemma, tags.ADJECTIVE if self._passes(lemma, self.classes.adjectives) else tags.NOUN)

    def _lemma(self, word: str) -> str:
        if not self.classes.inflects or not 0 < len(word) <= _LONGEST_WORD:
            return word
        start, hyphen, end = word.rpartition("-")
        if start and len(end) >= _SHORTEST_INFLECTED:
            return start + hyphen + self._lemma(end)
        listed = self._listed(word)
        if listed and (self._frequency(listed) or not self._frequency(word)):
            return listed
        # The dictionary has slips, which show as a lemma that nobody writes.
        guessed = self._by_analogy(word).lemma
        return guessed if not listed or (guessed != word and self._frequency(guessed)) else listed

    def _look_up(self, word: str) -> str | None:
        lemma = listed_lemma(word, self.code)
        if not lemma and (verb := self._clitics.get_lemma(word, self.code)):
            # "girarla" is a verb and a pronoun, but "tripala" is not "tripa" and one.
            lemma = verb if self._passes(verb, self.classes.verbs) else None
        return lemma and self.language.lower_case(lemma)

    def _by_analogy(self, word: str) -> Reading:
        """For a word that the dictionary lacks, as most technical ones are: it inflects like those that end alike."""
        lengths = range(min(len(word) - 2, _LONGEST_ENDING), _SHORTEST_ENDING - 1, -1)
        changes = (change for length in lengths for change in self._usual_changes(word[-length:]))
        readings = (Reading(word.removesuffix(change.old) + change.new, change.tag) for change in changes)
        usual = next(readings, Reading(word, tags.NOUN))
        if usual.lemma != word and self._frequency(usual.lemma):
            return usual
        # Where that gives a lemma that nobody writes, or none, a rarer way to inflect may give one in use.
        classes = tags.ADJECTIVE if usual.tag == tags.ADJECTIVE else tags.NOUN + tags.ADJECTIVE
        options = [usual, *(reading for reading in readings if reading.tag in classes)]
        return max(options, key=lambda reading: self._frequency(reading.lemma))

    def _vote(self, ending: str) -> list[_Change]:
        """What the dictionary's common words with this ending do, commonest first. Nothing if too few end so."""
        alike = [backwards[::-1] for backwards in islice(_starting(self._backwards, ending[::-1]), _MOST_ALIKE)]
        votes: Counter[_Change] = Counter()
        for word in alike[:: 1 + len(alike) // _VOTERS]:
            if (lemma := self._listed(word)) and not self.is_name(word):
                lemma, tag = self._classified(word, lemma)
                shared = len(commonprefix([word, lemma]))
                if len(word) - shared <= len(ending):
                    votes[_Change(word[shared:], lemma[shared:], tag)] += 1
        # A long ending is a whole word, which heads a compound.
        is_word = len(ending) >= _WHOLE_WORD or (len(ending) == _WHOLE_WORD - 1 and self.knows(ending))
        is_enough = votes.total() >= (1 if is_word else _FEWEST_VOTERS)
        # A dictionary lacks few verbs.
        weighted = {change: count * (_NEW_VERB if change.tag == tags.VERB else 1) for change, count in votes.items()}
        return sorted(weighted, key=weighted.__getitem__, reverse=True) if is_enough else []

    def _singular(self, word: str) -> str:
        """By the language's rules, for a noun that the dictionary takes for a verb."""
        options = list(with_endings(word, self._singulars)) if len(word) >= _SHORTEST_INFLECTED else []
        best = max(options, key=self._frequency, default=word)
        if self._frequency(best) > _SINGULAR_SHARE * self._frequency(word):
            return best
        return options[0] if options and word.endswith("s") and not self._frequency(word) else word

    def _passes(self, lemma: str, tests: str) -> bool:
        if lemma in tests.split():
            return True
        for test in tests.split():
            ending, has_probe, replacement = test.partition(">")
            if lemma.endswith(ending) and len(lemma) > len(ending) + (not has_probe):
                probe = lemma.removesuffix(ending) + replacement
                if not has_probe or self._listed(probe) == lemma:
                    return True
        return False

    def _has_other_forms(self, lemma: str) -> bool:
        start = lower(lemma)[: max(len(lemma) - 3, 2)]
        others = map(self.as_written, _starting(self._vocabulary, start))
        return any(word != lemma and self._listed(word) == lemma for word in others)

    @cached_property
    def _vocabulary(self) -> list[str]:
        return sorted(word for word, share in self.language.general_frequencies.items() if share >= _ATTESTED)

    @cached_property
    def _backwards(self) -> list[str]:
        return sorted(self.as_written(word)[::-1] for word in self._vocabulary)

    def _frequency(self, word: str) -> float:
        return self.language.general_frequencies.get(lower(word), 0)


def _starting(ordered: list[str], start: str) -> Iterator[str]:
    following = (ordered[place] for place in range(bisect_left(ordered, start), len(ordered)))
    return takewhile(lambda word: word.startswith(start), following)
