"""Soft composition: how well the parts of the two terms translate each other."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from extraction.alignment.combined.candidates import CandidatePairs
from extraction.alignment.combined.coverage import Coverage, Segments
from extraction.alignment.combined.features import AGAINST, FOR, UNSCORED, Feature, Values, set_to
from extraction.alignment.combined.glossary import Glossary
from extraction.alignment.combined.model import Model
from extraction.alignment.combined.precompute import precomputed
from extraction.alignment.combined.proposers.composed import Composed
from extraction.alignment.combined.signals.base import Search, Signal
from extraction.alignment.combined.signals.shape import atom_counts
from extraction.alignment.parts import OUTSIDE, bridge
from extraction.alignment.published.compositional import parts_reason
from extraction.messages import Message
from extraction.terms.term import Term

_WORTH_SHOWING = 0.25


class Composition(Signal):
    """Measures whether each part of a term is translated, and nothing else is."""

    all_covered = Feature(FOR)
    source_covered = Feature(FOR)
    word_dropped = set_to(-0.5, because=UNSCORED)
    # a word has a sure translation, and the candidate has something else
    word_replaced = set_to(-0.7, because=UNSCORED)
    # "coefficient de puissance" is no thrust coefficient, if "puissance" is power
    word_claimed = set_to(-1.2, because=UNSCORED)
    word_added = Feature(AGAINST)
    only_modifier = Feature(AGAINST)
    only_head = Feature(AGAINST)
    order = 30

    def __init__(self, model: Model, sources: Sequence[Term], glossary: Glossary) -> None:
        super().__init__(model, sources, glossary)
        ours, theirs = self.task.source_parts, self.task.target_parts
        self.segments = Segments.of(ours, sources, whole=False)
        self.shares = self.segments.shares(ours.size + OUTSIDE)
        self.table = self._table() if glossary else model.part_table
        self.names = (
            {ours.part_of(source): source.text for source in glossary},
            {theirs.part_of(term): term.text for found in glossary.values() for term, _ in found},
        )

    def _table(self) -> sparse.csr_array:
        """How surely each part translates each, by the glossary, which knows more than training did."""
        ours, theirs = self.task.source_parts, self.task.target_parts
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
        covered = (self.shares[rows] @ self.table @ self.model.precomputed.pool_shares).toarray()
        return Search(
            (self.model.weights[self.all_covered] + self.model.weights[self.source_covered]) * np.minimum(covered, 1),
            {self.all_covered: covered},
        )

    def measure(self, pairs: CandidatePairs) -> Values:
        language = self.task.source.language
        head_is_first = [language.head_place(source.tags) < len(source.tags) - 1 for source in self.sources]
        heads = np.where(head_is_first, 0, self.segments.sizes - 1)
        cover = self._coverage(pairs).measure(self.segments, heads, pairs.row, pairs.column, self.model.claims)
        sizes = self.segments.sizes[pairs.row]
        is_part_for_part = (sizes > 1) & (sizes == pairs.of_targets(atom_counts))
        return {
            self.all_covered: cover.of_both * pairs.is_attested,
            self.source_covered: cover.of_source,
            self.word_dropped: cover.dropped,
            self.word_replaced: cover.shortfall,
            self.word_claimed: cover.claimed * is_part_for_part,
            self.word_added: cover.added,
            self.only_modifier: cover.only_modifier,
            self.only_head: cover.only_head,
        }

    def explain(self, pairs: CandidatePairs, values: Values) -> Sequence[Message | None]:
        sides = self.task.source_parts, self.task.target_parts
        found = self._coverage(pairs).steps(self.segments, pairs.row, pairs.column, _WORTH_SHOWING)
        is_built = (values[Composed.composed] > 0) & ~pairs.is_attested  # and has said from what
        reasons: list[Message | None] = []
        for steps, is_explained in zip(found, is_built.tolist(), strict=True):
            named = [[self.names[n].get(step[n]) or sides[n].name(step[n]) for n in (0, 1)] for step in steps]
            reasons.append(parts_reason(named) if steps and not is_explained else None)
        return reasons

    def _coverage(self, pairs: CandidatePairs) -> Coverage:
        outside = Segments.of(self.task.target_parts, pairs.outside, whole=True)
        return Coverage(self.table, precomputed(self.task).pool_segments.followed_by(outside))
