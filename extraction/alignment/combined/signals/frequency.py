"""A term and its translation take about the same share of their corpora, and of general language."""

from collections.abc import Sequence

import numpy as np

from extraction.alignment.combined.candidates import CandidatePairs
from extraction.alignment.combined.features import AGAINST, Feature, Values
from extraction.alignment.combined.signals.base import Search, Signal
from extraction.alignment.task import Task
from extraction.terms.index import TermIndex
from extraction.terms.term import Term
from extraction.values import Floats, Integers

_UNSEEN = 1e-7  # the general frequency of a word that the lists lack


def frequencies(task: Task, terms: Sequence[Term]) -> Integers:
    """How often the corpus has each term."""
    return np.array([term.frequency for term in terms], np.int64)


def _general(index: TermIndex, terms: Sequence[Term]) -> Floats:
    """The logarithm of the general frequency of each term's rarest word."""
    general = index.morphology.general_frequency
    return np.log([min(map(general, term.lemmas)) + _UNSEEN for term in terms])


def _general_of_targets(task: Task, terms: Sequence[Term]) -> Floats:
    return _general(task.target, terms)


class Frequency(Signal):
    """Counts against a candidate that is far rarer in its corpus, or far commoner in general text."""

    rarer = Feature(AGAINST)
    seen_once = Feature(AGAINST)
    more_general = Feature(AGAINST)

    def search(self, rows: slice) -> Search:
        # Most of the pool is rarer than any term worth translating.
        return Search(0.3 * np.log(self.task.describe_pool(frequencies), dtype=np.float32))

    def measure(self, pairs: CandidatePairs) -> Values:
        ours = np.maximum(frequencies(self.task, self.sources), 1) / self.task.source.word_count
        counts = pairs.of_targets(frequencies)
        theirs = np.maximum(counts, 1) / self.task.target.word_count
        general = pairs.of_targets(_general_of_targets) - _general(self.task.source, self.sources)[pairs.row]
        return {
            self.rarer: np.maximum(np.log(ours[pairs.row] / theirs), 0),
            self.seen_once: counts == 1,
            self.more_general: np.maximum(general, 0),
        }
