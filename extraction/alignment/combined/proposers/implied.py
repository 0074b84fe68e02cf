"""The words that pairs of phrases imply: if "calage du rotor" is "rotor pitch", then "calage" is "pitch"."""

from collections.abc import Iterator

from extraction.alignment.combined.features import set_to
from extraction.alignment.combined.proposers.base import Proposal, Proposer
from extraction.messages import Message
from extraction.similarity import row_of
from extraction.terms.term import Term


class Implied(Proposer):
    """Proposes the translation that a word has within an accepted pair of phrases."""

    implied = set_to(6, because="it follows from a decision, and the fit has no decisions")
    order = 35

    def propose(self, source: Term) -> Iterator[Proposal]:
        if source.unit is None:
            return
        for unit in row_of(self.model.implied, source.unit)[0].tolist():
            if self.task.target.frequency[unit]:
                reason = Message("Translates it within a pair that was accepted")
                yield Proposal(self.task.target.term(unit), {self.implied: 1}, reason)
