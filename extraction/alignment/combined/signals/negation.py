"""What turns a meaning round while the rest stays alike: a negative prefix, or another number."""

import re
from collections.abc import Sequence

import numpy as np

from extraction.alignment.combined.candidates import CandidatePairs
from extraction.alignment.combined.features import UNSCORED, Values, set_to
from extraction.alignment.combined.signals.base import Signal
from extraction.alignment.task import Task
from extraction.terms.index import TermIndex
from extraction.terms.term import Term

_PLAIN_PREFIX = 3  # letters: "non" starts few words by chance, unlike "in" and "a"
_SHORTEST_BASE, _SHORTEST_AFTER_A_LETTER = 5, 7
_NUMBER = re.compile(r"\d+")


def is_negated(index: TermIndex, term: Term) -> bool:
    """Whether the term has a negative word or prefix, as "non linéaire" and "asynchronous" do."""
    prefixes = [form.strip("-") for form in index.language.combining_forms.get("not", ())]
    if not index.language.spaced:
        return any(lemma in prefixes for lemma in term.lemmas)
    words = term.text.lower().replace("-", " ").split()
    return any(_is_negation(index, word, prefix) for word in words for prefix in prefixes if word.startswith(prefix))


def _is_negation(index: TermIndex, word: str, prefix: str) -> bool:
    base, vocabulary = word.removeprefix(prefix), index.morphology
    if not base:
        return len(prefix) >= _PLAIN_PREFIX
    if len(base) < (_SHORTEST_BASE if len(prefix) > 1 else _SHORTEST_AFTER_A_LETTER) or not vocabulary.is_word(base):
        return False
    # A negation is rarer than its base. "Information" is not.
    return vocabulary.general_frequency(base) >= vocabulary.general_frequency(word)


def _are_negated(task: Task, targets: Sequence[Term]) -> np.ndarray:
    return np.array([is_negated(task.target, term) for term in targets])


def _numbers(task: Task, terms: Sequence[Term]) -> np.ndarray:
    """For each term, one number that stands for all those in its text; 0 if it has none."""
    found = (sorted(map(int, _NUMBER.findall(term.text))) for term in terms)
    return np.array([hash(tuple(numbers)) if numbers else 0 for numbers in found], np.int64)


class Negation(Signal):
    """Counts against a candidate that loses or gains a negation, or has another number."""

    opposite = set_to(-4, because=UNSCORED)
    other_number = set_to(-4, because=UNSCORED)

    def measure(self, pairs: CandidatePairs) -> Values:
        is_negative = np.array([is_negated(self.task.source, term) for term in self.sources])
        ours, theirs = _numbers(self.task, self.sources)[pairs.row], pairs.of_targets(_numbers)
        return {
            self.opposite: is_negative[pairs.row] != pairs.of_targets(_are_negated),
            self.other_number: (ours != theirs) & (ours != 0),
        }
