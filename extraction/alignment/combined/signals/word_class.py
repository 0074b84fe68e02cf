"""Whether the two terms are the same part of speech, and derived alike: "pompage" is "pumping", not "pump"."""

from collections.abc import Sequence

import numpy as np

from extraction.alignment.combined.candidates import CandidatePairs
from extraction.alignment.combined.features import AGAINST, FOR, Feature, Values
from extraction.alignment.combined.signals.base import Signal
from extraction.alignment.task import Task
from extraction.languages import tags
from extraction.languages.grammar import DERIVATIONS
from extraction.terms.index import TermIndex
from extraction.terms.term import Term
from extraction.values import Integers

_NOUNS = [tags.NOUN, tags.NAME]


def _classes(task: Task, terms: Sequence[Term]) -> np.ndarray:
    return np.array([term.word_class for term in terms])


def _derivations(index: TermIndex, terms: Sequence[Term]) -> Integers:
    """For each word, one bit for each kind of derivation that may have made it; 0 for a phrase."""
    bases = index.morphology.bases
    kinds = ({kind for kind, _ in bases(term.text)} if term.length == 1 else () for term in terms)
    return np.array([sum(1 << DERIVATIONS.index(kind) for kind in of_term) for of_term in kinds], np.int64)


def _target_derivations(task: Task, terms: Sequence[Term]) -> Integers:
    return _derivations(task.target, terms)


class WordClass(Signal):
    """Compares the part of speech and the derivation of two terms."""

    other_class = Feature(AGAINST)
    same_derivation = Feature(FOR)
    underived = Feature(AGAINST)

    def measure(self, pairs: CandidatePairs) -> Values:
        ours, theirs = _classes(self.task, self.sources)[pairs.row], pairs.of_targets(_classes)
        are_nouns = np.isin(ours, _NOUNS) & np.isin(theirs, _NOUNS)
        our_kinds = _derivations(self.task.source, self.sources)[pairs.row]
        their_kinds = pairs.of_targets(_target_derivations)
        return {
            self.other_class: (ours != theirs) & ~are_nouns,
            self.same_derivation: (our_kinds & their_kinds) > 0,
            self.underived: (our_kinds > 0) != (their_kinds > 0),
        }
