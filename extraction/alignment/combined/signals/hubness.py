"""Hubs: the targets whose contexts are near everything, and so say little by being near one term's."""

from collections.abc import Sequence

import numpy as np

from extraction.alignment.combined.candidates import CandidatePairs
from extraction.alignment.combined.features import AGAINST, Feature, Values
from extraction.alignment.combined.model import Model
from extraction.alignment.combined.signals.base import Search, Signal
from extraction.alignment.combined.signals.context import Context
from extraction.similarity import blocks
from extraction.terms.term import Term
from extraction.values import Floats


def measure_hubness(model: Model, sample: Sequence[Term]) -> Floats:
    """For each target of the pool: how high its cosines with a sample of source terms run."""
    signal = Context(model, sample, {})
    mean, mean_square = np.zeros((2, len(model.task.pool)), np.float32)
    for rows in blocks(len(sample), len(mean)):
        cosines = signal.search(rows).scores[Context.context]
        mean += cosines.sum(axis=0) / len(sample)
        mean_square += np.einsum("ij,ij->j", cosines, cosines) / len(sample)
    return mean + 2 * np.sqrt(np.maximum(mean_square - mean**2, 0))


class Hubness(Signal):
    """Counts against a hub."""

    context_hub = Feature(AGAINST)

    def search(self, rows: slice) -> Search:
        return Search(self.model.weights[self.context_hub] * self.model.hubness)

    def measure(self, pairs: CandidatePairs) -> Values:
        # A candidate outside the pool counts as an ordinary one, or as one without contexts.
        hubness = np.append(self.model.hubness, np.median(self.model.hubness))
        return {self.context_hub: hubness[np.minimum(pairs.column, len(self.task.pool))] * pairs.is_attested}
