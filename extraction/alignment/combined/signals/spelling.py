"""Likeness in spelling: to the source term, and to the term as rewritten for the target language."""

from collections.abc import Sequence

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import Indel

from extraction.alignment.combined.candidates import CandidatePairs
from extraction.alignment.combined.features import FOR, Feature, Values
from extraction.alignment.combined.glossary import Glossary
from extraction.alignment.combined.model import Model
from extraction.alignment.combined.signals.base import Search, Signal
from extraction.alignment.spellings import similarities
from extraction.messages import Message
from extraction.terms.term import Term
from extraction.values import Floats

_WORTH_SHOWING = 0.4


def _upper_half(scores: Floats) -> Floats:
    """The scores, with the upper half of their scale spread from 0 to 1. Any two words share some letters."""
    scores *= 2
    scores -= 1
    return np.maximum(scores, 0, out=scores)


class Spelling(Signal):
    """Measures the letters that two terms share."""

    spelling = Feature(FOR)
    rewriting = Feature(FOR)
    order = 40

    def __init__(self, model: Model, sources: Sequence[Term], glossary: Glossary) -> None:
        super().__init__(model, sources, glossary)
        self.pool = self.task.pool_spellings
        words = sorted({word for source in sources for word in source.lemmas})
        rewritten = dict(zip(words, model.precomputed.respeller.likeliest(words), strict=True))
        self.spellings = {
            self.spelling: self.task.spellings.of_sources(sources),
            self.rewriting: self.task.spellings.of_sources(sources, rewritten),
        }

    def search(self, rows: slice) -> Search:
        # The two are close, so one comparison with the pool is enough.
        alike = _upper_half(similarities(self.spellings[self.rewriting][rows], self.pool))
        return Search(
            (self.model.weights[self.spelling] + self.model.weights[self.rewriting]) * alike, {self.rewriting: alike}
        )

    def measure(self, pairs: CandidatePairs) -> Values:
        by_column = self.pool + self.task.spellings.of_targets(pairs.outside)
        theirs = [by_column[column] for column in pairs.column.tolist()]
        values = {}
        for name, by_row in self.spellings.items():
            ours = [by_row[row] for row in pairs.row.tolist()]
            alike = process.cpdist(ours, theirs, scorer=Indel.normalized_similarity, dtype=np.float32)
            values[name] = _upper_half(alike)
        return values

    def explain(self, pairs: CandidatePairs, values: Values) -> Sequence[Message | None]:
        return list(map(self._reason, values[self.spelling].tolist(), values[self.rewriting].tolist()))

    def _reason(self, spelling: float, rewriting: float) -> Message | None:
        if spelling >= _WORTH_SHOWING:
            return self.task.spellings.reason((spelling + 1) / 2)
        if rewriting >= _WORTH_SHOWING:
            return Message("Spelled as the dictionary's pairs would suggest")
        return None
