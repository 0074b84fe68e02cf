"""Hubs: the targets that are near everything, and so say little by being near one term."""

from collections.abc import Sequence

import numpy as np

from extraction.alignment.combined.candidates import CandidatePairs
from extraction.alignment.combined.features import AGAINST, Feature, Values, features_of
from extraction.alignment.combined.model import Model
from extraction.alignment.combined.signals.base import Search, Signal
from extraction.alignment.combined.signals.context import Context
from extraction.alignment.combined.signals.meaning import Meaning
from extraction.similarity import blocks
from extraction.terms.term import Term
from extraction.values import Floats


def measure_hubness(model: Model, sample: Sequence[Term]) -> dict[str, Floats]:
    """For each target of the pool: how high its similarities to a sample of source terms run."""
    signals = [kind(model, sample, {}) for kind in (Context, Meaning) if kind.applies_to(model.task)]

    def sums(rows: slice) -> dict[str, Floats]:
        found = {}
        for signal in signals:
            for feature, scores in signal.search(rows).scores.items():
                found[feature.name] = np.stack([scores.sum(axis=0), np.einsum("ij,ij->j", scores, scores)])
        return found

    parts = list(map(sums, blocks(len(sample), len(model.task.pool))))
    hubness = {}
    for name in parts[0]:
        mean, mean_square = np.sum([part[name] for part in parts], axis=0) / len(sample)
        hubness[f"{name}_hub"] = mean + 2 * np.sqrt(np.maximum(mean_square - mean**2, 0))
    return hubness


class Hubness(Signal):
    context_hub = Feature(AGAINST)
    meaning_hub = Feature(AGAINST)

    def search(self, rows: slice) -> Search:
        weighted = [self.model.weights[feature] * values for feature, values in self._hubs().items()]
        return Search(np.sum(weighted, axis=0, dtype=np.float32))

    def measure(self, pairs: CandidatePairs) -> Values:
        column = np.minimum(pairs.column, len(self.task.pool))
        # A candidate outside the pool counts as an ordinary one, or as one without contexts.
        values = {feature: np.append(hubs, np.median(hubs))[column] for feature, hubs in self._hubs().items()}
        return values | {self.context_hub: values[self.context_hub] * pairs.is_attested}

    def _hubs(self) -> Values:
        return {one: self.model.hubness[one.name] for one in features_of(Hubness) if one.name in self.model.hubness}
