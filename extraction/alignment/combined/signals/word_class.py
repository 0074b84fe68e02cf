"""Whether the two terms are the same part of speech."""

from collections.abc import Sequence

import numpy as np

from extraction.alignment.combined.candidates import Pairs
from extraction.alignment.combined.signals.base import Signal, Values, Weight
from extraction.alignment.task import Task
from extraction.languages import tags
from extraction.terms.term import Term

_NOUNS = [tags.NOUN, tags.NAME]


def _classes(task: Task, terms: Sequence[Term]) -> np.ndarray:
    return np.array([term.word_class for term in terms])


class WordClass(Signal):
    weights = {"other_class": Weight(-0.8, -0.8), "verb": Weight(-3.0, -3.0)}

    def measure(self, pairs: Pairs) -> Values:
        ours, theirs = _classes(self.task, self.sources)[pairs.row], pairs.of_targets(_classes)
        are_nouns = np.isin(ours, _NOUNS) & np.isin(theirs, _NOUNS)
        return {"other_class": (ours != theirs) & ~are_nouns, "verb": (theirs == tags.VERB) & (ours != tags.VERB)}
