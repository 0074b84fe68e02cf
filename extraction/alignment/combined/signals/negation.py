"""Whether only one of the two terms has a negative prefix: "machine asynchrone" is no synchronous machine."""

from collections.abc import Sequence

import numpy as np

from extraction.alignment.combined.candidates import CandidatePairs
from extraction.alignment.combined.signals.base import Signal, Values
from extraction.alignment.combined.weight import Weight
from extraction.alignment.parts import source_parts, target_parts
from extraction.alignment.task import Task
from extraction.terms.term import Term
from extraction.values import Floats


def _negated(task: Task, targets: Sequence[Term]) -> Floats:
    return target_parts(task).negated(targets)


class Negation(Signal):
    weights = {"opposite": Weight(-1.3, -1.1)}

    def measure(self, pairs: CandidatePairs) -> Values:
        ours = source_parts(self.task).negated(self.sources)
        return {"opposite": np.abs(pairs.of_targets(_negated) - ours[pairs.row])}
