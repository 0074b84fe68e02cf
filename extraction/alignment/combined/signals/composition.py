"""Soft composition: how well the parts of the two terms translate each other."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from extraction.alignment.combined.candidates import Pairs
from extraction.alignment.combined.coverage import Coverage, Segments
from extraction.alignment.combined.model import Model
from extraction.alignment.combined.precompute import pool_segments
from extraction.alignment.combined.signals.base import Search, Signal, Values, Weight
from extraction.alignment.compositional import parts_reason
from extraction.alignment.parts import bridge, source_parts, target_parts
from extraction.messages import Message
from extraction.terms.term import Term
from extraction.values import once

_WORTH_SHOWING = 0.25


@once
def part_table(model: Model) -> sparse.csr_array:
    """Shape (source parts, target parts): how surely each translates each."""
    return bridge(source_parts(model.task), target_parts(model.task), model.table)


@once
def pool_coverage(model: Model) -> Coverage:
    return Coverage(part_table(model), pool_segments(model.task))


class Composition(Signal):
    weights = {"all_covered": Weight(3.5, 5.0, is_evidence=True), "source_covered": Weight(0.5, 2.5, is_evidence=True)}
    order = 30

    def __init__(self, model: Model, sources: Sequence[Term]) -> None:
        super().__init__(model, sources)
        self.segments = Segments.of(source_parts(self.task), sources, whole=False)
        self.shares = self.segments.shares(source_parts(self.task).size)
        self.coverage = pool_coverage(model)

    def search(self, rows: slice) -> Search:
        covered = self.coverage.estimate(self.shares[rows])
        return Search(self.model.weights["all_covered"] * np.minimum(covered, 1), {"covered": covered})

    def measure(self, pairs: Pairs) -> Values:
        return self._coverage(pairs).measure(self.segments, pairs.row, pairs.column)

    def explain(self, pairs: Pairs, values: Values) -> Sequence[Message | None]:
        sides = source_parts(self.task), target_parts(self.task)
        found = self._coverage(pairs).steps(self.segments, pairs.row, pairs.column, _WORTH_SHOWING)
        return [parts_reason(*sides, steps) if steps else None for steps in found]

    def _coverage(self, pairs: Pairs) -> Coverage:
        if not pairs.outside:
            return self.coverage
        outside = Segments.of(target_parts(self.task), pairs.outside, whole=True)
        return Coverage(part_table(self.model), pool_segments(self.task).followed_by(outside))
