"""Soft composition: how well the parts of the two terms translate each other."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from extraction.alignment.combined.candidates import CandidatePairs
from extraction.alignment.combined.coverage import Coverage, Segments
from extraction.alignment.combined.glossary import Glossary
from extraction.alignment.combined.model import Model
from extraction.alignment.combined.precompute import pool_segments
from extraction.alignment.combined.signals.base import Search, Signal, Values
from extraction.alignment.combined.weight import Weight
from extraction.alignment.parts import OUTSIDE, bridge, source_parts, target_parts
from extraction.alignment.published.compositional import parts_reason
from extraction.alignment.task import Task
from extraction.messages import Message
from extraction.terms.term import Term
from extraction.values import once

_WORTH_SHOWING = 0.25


@once
def part_table(model: Model) -> sparse.csr_array:
    """Shape (source parts, target parts): how surely each translates each."""
    return bridge(source_parts(model.task), target_parts(model.task), model.table)


@once
def _pool_shares(task: Task) -> sparse.csr_array:
    """Shape (target parts, pool)."""
    return pool_segments(task).shares(target_parts(task).size + OUTSIDE).T.tocsr()


@once
def pool_coverage(model: Model) -> Coverage:
    return Coverage(part_table(model), pool_segments(model.task))


class Composition(Signal):
    weights = {
        "all_covered": Weight(2.0, 2.0),
        "source_covered": Weight(0.5, 2.5),
        "word_dropped": Weight(-0.3, -0.3),
        "word_added": Weight(-0.3, -0.3),
        "only_modifier": Weight(-1.5, -1.5),
        "only_head": Weight(-1.0, -1.0),
    }
    order = 30

    def __init__(self, model: Model, sources: Sequence[Term], glossary: Glossary) -> None:
        super().__init__(model, sources, glossary)
        ours, theirs = source_parts(self.task), target_parts(self.task)
        self.segments = Segments.of(ours, sources, whole=False)
        self.shares = self.segments.shares(ours.size + OUTSIDE)
        self.table = self._table() if glossary else part_table(model)
        self.names = (
            {ours.part_of(source): source.text for source in glossary},
            {theirs.part_of(term): term.text for found in glossary.values() for term, _ in found},
        )

    def _table(self) -> sparse.csr_array:
        """The glossary knows better than training did, and also knows words that the corpus lacks."""
        ours, theirs = source_parts(self.task), target_parts(self.task)
        strengths = {
            (ours.part_of(source), theirs.part_of(term)): strength
            for source, translations in self.glossary.items()
            for term, strength in reversed(translations)
        }
        rows, columns = np.array(list(strengths), np.int64).reshape(-1, 2).T
        values = np.array(list(strengths.values()), np.float32)
        known = sparse.csr_array((values, (rows, columns)), shape=(ours.size + OUTSIDE, theirs.size + OUTSIDE))
        return bridge(ours, theirs, known)

    def search(self, rows: slice) -> Search:
        covered = (self.shares[rows] @ self.table @ _pool_shares(self.task)).toarray()
        return Search(self.model.weights["all_covered"] * np.minimum(covered, 1), {"covered": covered})

    def measure(self, pairs: CandidatePairs) -> Values:
        language = self.task.source.language
        head_is_first = [language.head_place(source.tags) < len(source.tags) - 1 for source in self.sources]
        heads = np.where(head_is_first, 0, self.segments.sizes - 1)
        return self._coverage(pairs).measure(self.segments, heads, pairs.row, pairs.column)

    def explain(self, pairs: CandidatePairs, values: Values) -> Sequence[Message | None]:
        sides = source_parts(self.task), target_parts(self.task)
        found = self._coverage(pairs).steps(self.segments, pairs.row, pairs.column, _WORTH_SHOWING)
        is_built = (values["composed"] > 0) & ~pairs.is_attested  # and has said from what
        reasons: list[Message | None] = []
        for steps, is_explained in zip(found, is_built.tolist(), strict=True):
            named = [[self.names[n].get(step[n]) or sides[n].name(step[n]) for n in (0, 1)] for step in steps]
            reasons.append(parts_reason(named) if steps and not is_explained else None)
        return reasons

    def _coverage(self, pairs: CandidatePairs) -> Coverage:
        outside = Segments.of(target_parts(self.task), pairs.outside, whole=True)
        return Coverage(self.table, pool_segments(self.task).followed_by(outside))
