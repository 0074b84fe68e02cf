"""The reverse direction: how surely a candidate is the translation of some other source term."""

import numpy as np
from scipy import sparse

from extraction.alignment.combined.candidates import CandidatePairs
from extraction.alignment.combined.features import AGAINST, Feature, Values
from extraction.alignment.combined.signals.base import Signal
from extraction.terms.index import units_of
from extraction.terms.term import NO_UNIT
from extraction.values import Floats, Integers


def reverse_scores(chances: sparse.csr_array, sources: Integers, targets: Integers) -> Floats:
    """For each pair of a source unit and a target unit, the highest chance that any other source gives its target."""
    likely = chances.tocoo()
    order = np.lexsort((-likely.data, likely.col))
    source, target, chance = likely.row[order], likely.col[order], likely.data[order]
    place = np.arange(len(target)) - np.searchsorted(target, target)
    is_best, is_second = place == 0, place == 1

    # One item more than there are units, which NO_UNIT reads.
    best, second = np.zeros((2, chances.shape[1] + 1), np.float32)
    owner = np.full(len(best), NO_UNIT - 1)
    owner[target[is_best]] = source[is_best]
    best[target[is_best]] = chance[is_best]
    second[target[is_second]] = chance[is_second]
    return np.where(owner[targets] == sources, second[targets], best[targets])


class Reverse(Signal):
    """Counts against a candidate that translates another source term."""

    reverse_score = Feature(AGAINST)

    def measure(self, pairs: CandidatePairs) -> Values:
        sources = units_of(pairs.sources)[pairs.row]
        return {self.reverse_score: reverse_scores(self.model.chances, sources, pairs.target_units)}
