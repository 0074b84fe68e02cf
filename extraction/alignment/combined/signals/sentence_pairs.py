"""Translated text: how often two terms are in the same sentence pair, and how well their words are aligned there."""

from collections.abc import Sequence

import numpy as np

from extraction.alignment.combined.candidates import CandidatePairs
from extraction.alignment.combined.features import AGAINST, FOR, Feature, Values
from extraction.alignment.combined.glossary import Glossary
from extraction.alignment.combined.model import Model
from extraction.alignment.combined.signals.base import Search, Signal
from extraction.alignment.task import Task
from extraction.messages import Message
from extraction.similarity import blocks
from extraction.terms.term import Term
from extraction.translated.bitext import Uses
from extraction.values import Floats, Integers, once

_PLAUSIBLE_FIT = 0.04
_WORTH_SHOWING = 0.15


@once
def _pool_uses(task: Task) -> Uses:
    return task.bitext.target.uses(task.pool_terms)


class Translated(Signal):
    """Measures two terms in the sentence pairs. Every value is 0 for a term that is in none."""

    paired = Feature(AGAINST)  # the same for all of a term's candidates, so it only moves "none of these"
    pair_share = Feature(FOR)
    pair_dice = Feature(FOR)
    aligned = Feature(FOR)
    aligned_in_longer = Feature(AGAINST)
    order = 5

    def __init__(self, model: Model, sources: Sequence[Term], glossary: Glossary) -> None:
        super().__init__(model, sources, glossary)
        self.bitext = self.task.bitext
        self.uses = self.bitext.source.uses(sources)
        self.trust = self.uses.trust(sources)
        self.pool_fits = self.bitext.mean_fits(self.uses, _pool_uses(self.task))

    @staticmethod
    def applies_to(task: Task) -> bool:
        return bool(task.sentence_pairs)

    def search(self, rows: slice) -> Search:
        aligned = self.pool_fits[rows].sqrt().toarray() * self.trust[rows, None]
        # What is aligned is in the same pairs too.
        weight = sum(self.model.weights[name] for name in (self.aligned, self.pair_share, self.pair_dice))
        return Search(weight * aligned, {self.aligned: aligned})

    def measure(self, pairs: CandidatePairs) -> Values:
        theirs, column = self._candidate_uses(pairs)
        total, their_total = np.maximum(self.uses.counts, 1)[pairs.row], theirs.counts[column]
        together = self._together(pairs, theirs, column)
        fits = self.bitext.mean_fits(self.uses, theirs)[pairs.row, column]
        by_chance = their_total / (len(self.task.sentence_pairs) + 1)
        values = {
            self.paired: 1,
            self.pair_share: np.maximum(together / total - by_chance, 0) / (1 - by_chance),
            # Every word that is used once has a perfect Dice coefficient with its whole sentence.
            self.pair_dice: 2 * together / (total + their_total) * (1 - 1 / np.sqrt(total)),
            self.aligned: np.sqrt(fits),
            self.aligned_in_longer: np.sqrt(fits) * _in_longer(pairs, together, fits),
        }
        return {name: value * self.trust[pairs.row] for name, value in values.items()}

    def explain(self, pairs: CandidatePairs, values: Values) -> Sequence[Message | None]:
        together = self._together(pairs, *self._candidate_uses(pairs)).astype(int)
        total = self.uses.counts[pairs.row]
        is_shown = np.maximum(values[self.aligned], values[self.pair_dice]) > _WORTH_SHOWING * self.trust[pairs.row]
        counts = zip(together.tolist(), total.tolist(), is_shown.tolist(), strict=True)
        return [_reason(together, total) if is_shown else None for together, total, is_shown in counts]

    def _candidate_uses(self, pairs: CandidatePairs) -> tuple[Uses, Integers]:
        """The uses of the distinct candidates, and each pair's place among those."""
        columns, column = np.unique(pairs.column, return_inverse=True)
        return self.bitext.target.uses([pairs.targets[one] for one in columns.tolist()]), column

    def _together(self, pairs: CandidatePairs, theirs: Uses, column: Integers) -> Floats:
        """For each pair of terms, the sentence pairs that have both."""
        by_sentence_pair = theirs.pairs.T.tocsr()
        together = np.zeros(len(pairs), np.float32)
        for rows in blocks(len(self.sources), len(theirs.counts)):
            places = slice(*np.searchsorted(pairs.row, [rows.start, rows.stop]))
            counts = (self.uses.pairs[rows] @ by_sentence_pair).toarray()
            together[places] = counts[pairs.row[places] - rows.start, column[places]]
        return together


def _in_longer(pairs: CandidatePairs, together: Floats, fits: Floats) -> Floats:
    """From 0 to 1: how far each candidate is only ever part of a longer one that is aligned about as well."""
    found = np.zeros(len(pairs), np.float32)
    plausible = np.flatnonzero(fits > _PLAUSIBLE_FIT)
    for places in np.split(plausible, np.flatnonzero(np.diff(pairs.row[plausible])) + 1):
        words = {place: set(pairs.targets[pairs.column[place]].words) for place in places.tolist()}
        for part, own in words.items():
            for whole in (place for place, more in words.items() if own < more):
                share = min(together[whole] / (together[part] + 2), 1)  # which two sentence pairs cannot prove
                found[part] = max(found[part], share * min(fits[whole] / fits[part], 1))
    return found


def _reason(together: int, total: int) -> Message:
    if total == 1:
        return Message("In its only sentence pair")
    return Message("In {together} of {total} sentence pairs", together=together, total=total)
