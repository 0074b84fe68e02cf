"""A term and its translation take about the same share of their corpora."""

from collections.abc import Sequence

import numpy as np

from extraction.alignment.combined.candidates import Pairs
from extraction.alignment.combined.signals.base import Search, Signal, Values, Weight
from extraction.alignment.task import Task
from extraction.terms.term import Term
from extraction.tokens import Integers


def frequencies(task: Task, terms: Sequence[Term]) -> Integers:
    return np.array([term.frequency for term in terms], np.int64)


class Frequency(Signal):
    weights = {"rarer": Weight(-0.8, -0.7), "commoner": Weight(-0.1, -0.3)}

    def search(self, rows: slice) -> Search:
        # Most of the pool is rarer than any term worth translating.
        return Search(0.3 * np.log(self.task.describe_pool(frequencies), dtype=np.float32))

    def measure(self, pairs: Pairs) -> Values:
        ours = np.maximum(frequencies(self.task, self.sources), 1) / self.task.source.word_count
        theirs = np.maximum(pairs.of_targets(frequencies), 1) / self.task.target.word_count
        ratio = np.log(theirs / ours[pairs.row])
        return {"rarer": np.maximum(-ratio, 0), "commoner": np.maximum(ratio, 0)}
