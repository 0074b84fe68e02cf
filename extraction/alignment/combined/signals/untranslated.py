"""Whether a candidate is a quotation of the source language."""

import math
from collections.abc import Sequence
from functools import cache

import numpy as np

from extraction.alignment.combined.candidates import CandidatePairs
from extraction.alignment.combined.features import AGAINST, Feature, Values
from extraction.alignment.combined.signals.base import Search, Signal
from extraction.alignment.task import Task
from extraction.spelling import lower
from extraction.terms.morphology import morphology
from extraction.terms.term import NO_UNIT, Term
from extraction.values import Floats

_IN_USE = 3
_MOST_FOREIGN = 20  # times as common in the source language


def _foreignness(task: Task, targets: Sequence[Term]) -> Floats:
    """The mean, over each candidate's words, of how much commoner they are in the source language; a logarithm."""
    if task.spellings.across_scripts:  # where a Latin word is a name or a code that is meant to stay as it is
        return np.zeros(len(targets))
    ours, theirs = task.source.language.general_frequencies, task.target.language.general_frequencies

    @cache
    def of_word(text: str) -> float:
        unit = morphology(task.target).unit(text)
        if unit is not None and task.target.frequency[unit] >= _IN_USE and morphology(task.source).unit(text) is None:
            return 0  # French "pale" is not English "pale"
        ratio = ours.get(lower(text), 0) / (theirs.get(lower(text), 0) + 1e-7)
        return math.log(min(max(ratio, 1), _MOST_FOREIGN))

    def words(term: Term) -> Sequence[str]:
        return term.lemmas if NO_UNIT in term.pieces else [task.target.texts[piece] for piece in term.pieces]

    return np.array([sum(map(of_word, found)) / len(found) for found in map(words, targets)])


class Untranslated(Signal):
    foreign = Feature(AGAINST)

    def search(self, rows: slice) -> Search:
        return Search(self.model.weights[self.foreign] * self.task.describe_pool(_foreignness))

    def measure(self, pairs: CandidatePairs) -> Values:
        return {self.foreign: pairs.of_targets(_foreignness)}
