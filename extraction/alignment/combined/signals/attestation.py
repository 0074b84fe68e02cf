"""Whether the target corpus lacks a candidate. That says less where the two corpora cover different ground."""

from collections.abc import Sequence

import numpy as np

from extraction.alignment.combined.candidates import CandidatePairs
from extraction.alignment.combined.features import AGAINST, Feature, Values
from extraction.alignment.combined.model import Model
from extraction.alignment.combined.signals.base import Signal
from extraction.alignment.task import Task
from extraction.terms.term import NO_UNIT, Term
from extraction.values import Integers

_SAMPLE = 300
_USUAL_OVERLAP = 0.5


def _overlap(model: Model) -> float:
    """How surely, on average, the best source phrases found a translation in the target corpus."""
    source = model.task.source
    ranked = source.ranked()
    best = ranked[source.length[ranked] > 1][:_SAMPLE]
    return float(model.chances[best].max(axis=1).toarray().mean()) if len(best) else _USUAL_OVERLAP


def _lacking_words(task: Task, targets: Sequence[Term]) -> Integers:
    return np.array([term.words.count(NO_UNIT) if term.length > 1 else 0 for term in targets])


class Attestation(Signal):
    """Counts against a candidate that the target corpus lacks."""

    lacking = Feature(AGAINST)
    lacking_despite_overlap = Feature(AGAINST)
    lacking_frequent_word = Feature(AGAINST)
    lacking_words = Feature(AGAINST)

    def measure(self, pairs: CandidatePairs) -> Values:
        is_lacking = ~pairs.is_attested
        of_words = np.log1p([source.frequency * (source.length == 1) for source in self.sources])
        return {
            self.lacking: is_lacking,
            self.lacking_despite_overlap: is_lacking * (_overlap(self.model) - _USUAL_OVERLAP),
            self.lacking_frequent_word: is_lacking * of_words[pairs.row],
            self.lacking_words: pairs.of_targets(_lacking_words),
        }
