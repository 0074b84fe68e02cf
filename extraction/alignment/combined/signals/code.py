"""Whether a word is offered a formula's debris, such as "vn" or "Pref2", which is near every context."""

import re
from collections.abc import Sequence

import numpy as np

from extraction.alignment.combined.candidates import CandidatePairs
from extraction.alignment.combined.features import UNSCORED, Values, set_to
from extraction.alignment.combined.signals.base import Search, Signal
from extraction.alignment.task import Task
from extraction.terms.index import TermIndex
from extraction.terms.term import Term
from extraction.values import Floats

# A short word must be this common in general text to be a word.
_SHORT, _COMMON = 4, 1.5e-6
_CODE = re.compile(r"[^\W\d]\d|[a-z][A-Z]")


def _codes(index: TermIndex, terms: Sequence[Term]) -> Floats:
    general = index.morphology.general_frequency

    def is_code(word: str) -> bool:
        is_rare = index.language.spaced and len(word) <= _SHORT and general(word) < _COMMON
        return (is_rare and word.islower()) or bool(_CODE.search(word))

    return np.array([any(map(is_code, term.lemmas)) for term in terms], np.float32)


def _target_codes(task: Task, terms: Sequence[Term]) -> Floats:
    return _codes(task.target, terms)


class Code(Signal):
    """Counts against a code that is offered for a word."""

    code_for_word = set_to(-1, because=UNSCORED)

    def search(self, rows: slice) -> Search:
        is_word = 1 - _codes(self.task.source, self.sources[rows])
        return Search(
            self.model.weights[self.code_for_word] * is_word[:, None] * self.task.describe_pool(_target_codes)
        )

    def measure(self, pairs: CandidatePairs) -> Values:
        is_word = 1 - _codes(self.task.source, self.sources)
        return {self.code_for_word: is_word[pairs.row] * pairs.of_targets(_target_codes)}
