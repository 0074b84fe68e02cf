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


def atom_counts(task: Task, targets: Sequence[Term]) -> Integers:
    """How many smallest parts each candidate has."""
    return np.array([len(task.target_parts.term_atoms(term)) for term in targets])


def _loose(task: Task, targets: Sequence[Term]) -> Floats:
    """1 for each phrase with a preposition, where modifiers come first. It is rarely the established term."""
    joints = set() if task.target.language.head_first else {tags.LINK, tags.ARTICLE, tags.AND}
    return np.array([not joints.isdisjoint(term.tags) for term in targets], np.float32)


class Shape(Signal):
    """Counts against a candidate that is longer than its term, or loosely built."""

    longer = Feature(AGAINST)
    # A word that is mostly part of one phrase has that phrase's contexts: "failure" is not "insuffisance cardiaque".
    adds_to_fragment = Feature(AGAINST)
    phrase = Feature(AGAINST)
    loose = Feature(AGAINST)

    def search(self, rows: slice) -> Search:
        return Search(self.model.weights[self.loose] * self.task.describe_pool(_loose))

    def measure(self, pairs: CandidatePairs) -> Values:
        atoms = np.array([len(self.task.source_parts.term_atoms(term)) for term in self.sources])
        is_phrase = np.array([term.length > 1 for term in self.sources])
        longer = np.maximum(pairs.of_targets(atom_counts) - atoms[pairs.row], 0)
        return {
            self.longer: longer,
            self.adds_to_fragment: (longer > 0) * self.task.source.measure("fragment", self.sources)[pairs.row],
            # The same for all of a source's candidates: a phrase more often has no right one at all.
            self.phrase: is_phrase[pairs.row],
            self.loose: pairs.of_targets(_loose),
        }
