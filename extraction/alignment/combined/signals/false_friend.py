"""The very same spelling. It misleads the encoder and the spelling signals: French "race" is English "breed"."""

import numpy as np

from extraction.alignment.combined.candidates import CandidatePairs
from extraction.alignment.combined.features import AGAINST, Feature, Values
from extraction.alignment.combined.signals.base import Signal
from extraction.languages import tags
from extraction.terms.term import Term

# Longer words, and adjectives, are mostly learned ones, which mean the same everywhere.
_LONGEST_EVERYDAY = 7
_EVERYDAY = 3e-6  # share of general text


class FalseFriend(Signal):
    """Counts against an everyday word that is offered as its own translation."""

    # An everyday word has many senses, and two languages have seldom taken the same one for a term.
    same_everyday_word = Feature(AGAINST)

    def measure(self, pairs: CandidatePairs) -> Values:
        is_everyday = np.array([self._is_everyday(term) for term in self.sources])
        is_word = np.array([term.text[1:].islower() for term in self.sources])  # a code is meant to stay
        is_same = pairs.are_spelled_the_same & is_word[pairs.row]
        return {self.same_everyday_word: is_same & is_everyday[pairs.row]}

    def _is_everyday(self, term: Term) -> bool:
        if term.length > 1 or term.word_class == tags.ADJECTIVE or len(term.text) > _LONGEST_EVERYDAY:
            return False
        return self.task.source.morphology.general_frequency(term.text) > _EVERYDAY
