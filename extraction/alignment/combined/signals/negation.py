"""Whether only one of the two terms has a negative prefix: "machine asynchrone" is no synchronous machine."""

from collections.abc import Sequence

import numpy as np

from extraction.alignment.combined.candidates import CandidatePairs
from extraction.alignment.combined.features import AGAINST, Feature, Values
from extraction.alignment.combined.signals.base import Signal
from extraction.alignment.task import Task
from extraction.terms.term import Term
from extraction.values import Floats


def _negated(task: Task, targets: Sequence[Term]) -> Floats:
    return task.target_parts.negated(targets)


class Negation(Signal):
    opposite = Feature(AGAINST)

    def measure(self, pairs: CandidatePairs) -> Values:
        ours = self.task.source_parts.negated(self.sources)
        return {self.opposite: np.abs(pairs.of_targets(_negated) - ours[pairs.row])}
