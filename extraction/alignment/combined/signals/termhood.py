"""Whether a candidate is a term of the subject."""

from extraction.alignment.combined.candidates import CandidatePairs
from extraction.alignment.combined.features import AGAINST, FOR, Feature, Values, features_of
from extraction.alignment.combined.signals.base import Search, Signal
from extraction.terms.term import NO_UNIT


class Termhood(Signal):
    """Counts for a candidate that is a term, and against one that is only ever part of a longer one."""

    termhood = Feature(FOR)
    fragment = Feature(AGAINST)

    def search(self, rows: slice) -> Search:
        measures, weights = self.task.target.measures, self.model.weights
        estimate = weights[self.termhood] * measures["termhood"] + weights[self.fragment] * measures["fragment"]
        return Search(estimate[self.task.pool])

    def measure(self, pairs: CandidatePairs) -> Values:
        units = pairs.target_units
        return {one: self.task.target.measures[one.name][units] * (units != NO_UNIT) for one in features_of(Termhood)}
