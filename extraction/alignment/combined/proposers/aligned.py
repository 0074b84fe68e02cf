"""The terms and phrases that a source term's words are aligned with in its sentence pairs."""

from collections.abc import Iterator, Sequence

import numpy as np

from extraction.alignment.combined.features import FOR, Feature
from extraction.alignment.combined.glossary import Glossary
from extraction.alignment.combined.model import Model
from extraction.alignment.combined.proposers.base import Proposal, Proposer
from extraction.alignment.task import Task
from extraction.similarity import row_of
from extraction.terms.term import Term

_MOST_UNITS = 10


class Aligned(Proposer):
    """Proposes what a term is aligned with.

    The signal in signals/sentence_pairs.py measures and explains them, as it does every other candidate.
    """

    aligned_unit = Feature(FOR)
    order = 5

    def __init__(self, model: Model, sources: Sequence[Term], glossary: Glossary) -> None:
        super().__init__(model, sources, glossary)
        bitext = self.task.bitext
        ours = bitext.source.uses(sources)
        self.trust = ours.trust(sources).tolist()
        self.fits = bitext.mean_fits(ours, bitext.target.unit_uses)
        self.phrases = bitext.phrases(ours)
        self.rows = {source: row for row, source in enumerate(sources)}

    @staticmethod
    def applies_to(task: Task) -> bool:
        return bool(task.sentence_pairs)

    def propose(self, source: Term) -> Iterator[Proposal]:
        row = self.rows[source]
        units, fits = row_of(self.fits, row)
        for term in self.task.target.terms(units[np.argsort(-fits, kind="stable")[:_MOST_UNITS]]):
            yield Proposal(term, {self.aligned_unit: self.trust[row]})
        for term in self.phrases[row]:
            yield Proposal(term, {self.aligned_unit: 0})  # no pattern vouches for it, so the signal alone must
