"""What the dictionaries and thesauri list for a term, and what reviewers have accepted or rejected for it."""

import math
from collections.abc import Iterator

from extraction.alignment.combined.features import FOR, Feature
from extraction.alignment.combined.proposers.base import Proposal, Proposer
from extraction.alignment.published.compositional import listed_reason
from extraction.messages import Message
from extraction.terms.term import Term

_MOST_ENTRIES = 30


class Decided(Proposer):
    """Proposes what reviewers have accepted or rejected, so that it stays on the list."""

    order = 0

    def propose(self, source: Term) -> Iterator[Proposal]:
        verdicts = self.model.verdicts
        for entry in verdicts.accepted.of(source) + verdicts.rejected.of(source):
            yield Proposal(self.target(entry.text, source))


class Dictionary(Proposer):
    """Proposes what the dictionaries and thesauri list.

    An entry's sense may not be the subject's, so evidence can outweigh it. One of few says more than one of many.
    """

    listed = Feature(FOR)
    listed_alone = Feature(FOR)
    order = 10

    def propose(self, source: Term) -> Iterator[Proposal]:
        listed = {entry.text: listed_reason(entry.origin) for entry in self.task.listed.of(source)}
        for entry in self.task.labelled.of(source):
            listed.setdefault(entry.text, Message("A label of the same concept in the thesaurus"))
        for text, reason in list(listed.items())[:_MOST_ENTRIES]:
            values = {self.listed: 1, self.listed_alone: 1 / math.sqrt(len(listed))}
            yield Proposal(self.target(text, source), values, reason)
