"""Whether a candidate is about as long as the source term, and built as established terms are."""

from collections.abc import Sequence

import numpy as np

from extraction.alignment.combined.candidates import CandidatePairs
from extraction.alignment.combined.features import AGAINST, Feature, Values
from extraction.alignment.combined.signals.base import Search, Signal
from extraction.alignment.task import Task
from extraction.languages import tags
from extraction.terms.term import Term
from extraction.values import Floats, Integers


def _atoms(task: Task, targets: Sequence[Term]) -> Integers:
    return np.array([len(task.target_parts.term_atoms(term)) for term in targets])


def _loose(task: Task, targets: Sequence[Term]) -> Floats:
    """Where modifiers come first, a phrase with a preposition is rarely the established term."""
    joints = set() if task.target.language.head_first else {tags.LINK, tags.ARTICLE, tags.AND}
    return np.array([not joints.isdisjoint(term.tags) for term in targets], np.float32)


class Shape(Signal):
    longer = Feature(AGAINST)
    phrase = Feature(AGAINST)
    loose = Feature(AGAINST)

    def search(self, rows: slice) -> Search:
        return Search(self.model.weights[self.loose] * self.task.describe_pool(_loose))

    def measure(self, pairs: CandidatePairs) -> Values:
        atoms = np.array([len(self.task.source_parts.term_atoms(term)) for term in self.sources])
        is_phrase = np.array([term.length > 1 for term in self.sources])
        return {
            self.longer: np.maximum(pairs.of_targets(_atoms) - atoms[pairs.row], 0),
            # The same for all of a source's candidates: a phrase more often has no right one at all.
            self.phrase: is_phrase[pairs.row],
            self.loose: pairs.of_targets(_loose),
        }
