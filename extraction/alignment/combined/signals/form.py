"""Whether a candidate is well formed: made of words that exist, and none of them twice."""

from collections.abc import Sequence

import numpy as np

from extraction.alignment.building import has_repeat
from extraction.alignment.combined.candidates import CandidatePairs
from extraction.alignment.combined.features import UNSCORED, Values, set_to
from extraction.alignment.combined.signals.base import Signal
from extraction.alignment.task import Task
from extraction.terms.term import Term


def unknown_words(task: Task, target: Term) -> list[str]:
    """The candidate's words that no target document, dictionary or word list has. Names and codes need none."""
    if target.frequency:
        return []
    language, vocabulary = task.target.language, task.target.morphology
    parts = (part for word in target.lemmas for part in word.split("-"))
    ordinary = (word for word in parts if word.isalpha() and not _is_name(word, language.capitalises_nouns))
    return [word for word in ordinary if not vocabulary.is_word(word) and word.lower() not in task.listed_words]


def _is_name(word: str, nouns_have_capitals: bool) -> bool:
    telling = word[1:] if nouns_have_capitals else word
    return telling != telling.lower()


def _have_unknown_words(task: Task, targets: Sequence[Term]) -> np.ndarray:
    return np.array([bool(unknown_words(task, term)) for term in targets])


def _have_repeats(task: Task, terms: Sequence[Term]) -> np.ndarray:
    return np.array([has_repeat(task.target.language, term.text) for term in terms])


class Form(Signal):
    """Counts against an invented or a repeated word."""

    guessed = set_to(-1, because=UNSCORED)
    repeated_word = set_to(-10, because="it is a slip of the builder or of a table's layout, and never a term")

    def measure(self, pairs: CandidatePairs) -> Values:
        may_repeat = np.array([has_repeat(self.task.source.language, term.text) for term in self.sources])[pairs.row]
        return {
            self.guessed: pairs.of_targets(_have_unknown_words),
            self.repeated_word: pairs.of_targets(_have_repeats) & ~may_repeat,
        }
