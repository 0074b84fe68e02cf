"""Whether a candidate is a term of the subject, and as special as the source term."""

import numpy as np

from extraction.alignment.combined.candidates import Pairs
from extraction.alignment.combined.signals.base import Search, Signal, Values, Weight
from extraction.terms.term import NO_UNIT


class Termhood(Signal):
    weights = {
        "termhood": Weight(2.4, 2.8),
        "fragment": Weight(-2.0, -2.0),
        "specificity_gap": Weight(-0.2, -0.4),
    }

    def search(self, rows: slice) -> Search:
        measures, weights = self.task.target.measures, self.model.weights
        estimate = weights["termhood"] * measures["termhood"] + weights["fragment"] * measures["fragment"]
        return Search(estimate[self.task.pool])

    def measure(self, pairs: Pairs) -> Values:
        units = pairs.target_units
        theirs = {name: values[units] * (units != NO_UNIT) for name, values in self.task.target.measures.items()}
        ours = self.task.source.measure("specificity", self.sources)[pairs.row]
        return {
            "termhood": theirs["termhood"],
            "fragment": theirs["fragment"],
            "specificity_gap": np.abs(theirs["specificity"] - ours),
        }
