"""The very same spelling. It misleads the encoder and the spelling signals: French "race" is English "breed"."""

from collections.abc import Sequence

import numpy as np

from extraction.alignment.combined.candidates import CandidatePairs
from extraction.alignment.combined.features import AGAINST, Feature, Values
from extraction.alignment.combined.signals.base import Signal
from extraction.alignment.task import Task
from extraction.spelling import squash, unaccented
from extraction.terms.morphology import morphology
from extraction.terms.term import Term

_EVERYDAY = 3e-6  # share of general text


def _spellings(task: Task, terms: Sequence[Term]) -> np.ndarray:
    """As numbers, which are quick to compare."""
    return np.array([hash(unaccented(squash(term.text)).removesuffix("s")) for term in terms], np.int64)


class FalseFriend(Signal):
    # An everyday word has many senses, and two languages have seldom taken the same one for a term.
    same_spelling = Feature(AGAINST)
    same_everyday_word = Feature(AGAINST)

    def measure(self, pairs: CandidatePairs) -> Values:
        general = morphology(self.task.source).general_frequency
        is_everyday = np.array([term.length == 1 and general(term.text) > _EVERYDAY for term in self.sources])
        is_same = _spellings(self.task, self.sources)[pairs.row] == pairs.of_targets(_spellings)
        is_same &= np.array([term.text[1:].islower() for term in self.sources])[pairs.row]  # a code is meant to stay
        return {self.same_spelling: is_same, self.same_everyday_word: is_same & is_everyday[pairs.row]}
