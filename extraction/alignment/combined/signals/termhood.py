"""Whether a candidate is a term of the subject."""

from extraction.alignment.combined.candidates import CandidatePairs
from extraction.alignment.combined.signals.base import Search, Signal, Values
from extraction.alignment.combined.weight import Weight
from extraction.terms.term import NO_UNIT


class Termhood(Signal):
    weights = {"termhood": Weight(1.4, 1.0), "fragment": Weight(-1.5, -1.2)}

    def search(self, rows: slice) -> Search:
        measures, weights = self.task.target.measures, self.model.weights
        estimate = weights["termhood"] * measures["termhood"] + weights["fragment"] * measures["fragment"]
        return Search(estimate[self.task.pool])

    def measure(self, pairs: CandidatePairs) -> Values:
        units = pairs.target_units
        return {name: self.task.target.measures[name][units] * (units != NO_UNIT) for name in self.weights}
