"""Whether a candidate is a quotation of the source language."""

import math
from collections.abc import Sequence
from functools import cache

import numpy as np

from extraction.alignment.combined.candidates import CandidatePairs
from extraction.alignment.combined.features import AGAINST, UNSCORED, Feature, Values, set_to
from extraction.alignment.combined.signals.base import Search, Signal
from extraction.alignment.task import Task
from extraction.spelling import lower, squash
from extraction.terms.term import NO_UNIT, Term
from extraction.values import Floats

_IN_USE = 3
_QUOTED = 4  # times as common in the source language, and so no loan word
_SHARED = 2  # a word of both languages is seldom just as common in both
_MOST_FOREIGN = 20


def _foreignness(task: Task, targets: Sequence[Term]) -> Floats:
    """The mean, over each candidate's words, of how much commoner they are in the source language; a logarithm."""
    if task.spellings.across_scripts:  # where a Latin word is a name or a code that is meant to stay as it is
        return np.zeros(len(targets))
    ours, theirs = task.source.language.general_frequencies, task.target.language.general_frequencies

    @cache
    def of_word(text: str) -> float:
        unit = task.target.morphology.unit(text)
        if unit is not None and task.target.frequency[unit] >= _IN_USE and task.source.morphology.unit(text) is None:
            return 0  # French "pale" is not English "pale"
        ratio = ours.get(lower(text), 0) / (theirs.get(lower(text), 0) + 1e-7)
        return math.log(min(max(ratio / _SHARED, 1), _MOST_FOREIGN))

    def words(term: Term) -> Sequence[str]:
        return term.lemmas if NO_UNIT in term.pieces else [task.target.texts[piece] for piece in term.pieces]

    return np.array([sum(map(of_word, found)) / len(found) for found in map(words, targets)])


def _are_names(task: Task, targets: Sequence[Term]) -> np.ndarray:
    """Whether each candidate has a capital that no ordinary word of its language would have."""
    if task.target.language.capitalises_nouns:
        return np.array([term.text.isupper() for term in targets])
    return np.array([term.text != term.text.lower() for term in targets])


def is_copy(task: Task, source: Term, target: Term) -> bool:
    """Whether an ordinary word is left as it is, though the target language is not known to have it."""
    if not source.text.islower() or squash(source.text) != squash(target.text):
        return False
    in_lower_case = sum(count for form, count in target.forms.items() if form.islower())
    if in_lower_case >= _IN_USE or (task.target.language.capitalises_nouns and target.frequency >= _IN_USE):
        return False
    ours, theirs = task.source.morphology.general_frequency, task.target.morphology.general_frequency
    return any(_QUOTED * theirs(word) <= ours(word) for word in source.lemmas)


class Untranslated(Signal):
    """Counts against a word of the source language, and against a name that is offered for a word."""

    # "Reagent" in a company's name does not translate "reagent"
    name_for_word = set_to(-1.5, because=UNSCORED)
    copied = Feature(AGAINST)
    foreign = Feature(AGAINST)

    def search(self, rows: slice) -> Search:
        return Search(self.model.weights[self.foreign] * self.task.describe_pool(_foreignness))

    def measure(self, pairs: CandidatePairs) -> Values:
        is_ordinary = np.array([source.text.islower() for source in self.sources])
        copied = np.zeros(len(pairs), bool)
        for place in np.flatnonzero(pairs.are_spelled_the_same).tolist():
            copied[place] = is_copy(self.task, self.sources[pairs.row[place]], pairs.targets[pairs.column[place]])
        return {
            self.foreign: pairs.of_targets(_foreignness),
            self.name_for_word: is_ordinary[pairs.row] & pairs.of_targets(_are_names),
            self.copied: copied,
        }
