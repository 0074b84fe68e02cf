"""What the dictionaries and thesauri list for a term, and what reviewers have accepted or rejected for it."""

import math
from collections.abc import Iterator

from extraction.alignment.combined.proposers.base import Proposal, Proposer
from extraction.alignment.combined.weight import Weight
from extraction.alignment.pairs import LocatedPairs
from extraction.alignment.published.compositional import listed_reason
from extraction.alignment.task import Task
from extraction.messages import Message
from extraction.terms.term import Term
from extraction.values import once

_MOST_ENTRIES = 30


class Decided(Proposer):
    order = 0

    def propose(self, source: Term) -> Iterator[Proposal]:
        verdicts = self.model.verdicts
        for entry in verdicts.accepted.of(source) + verdicts.rejected.of(source):
            yield Proposal(self.target(entry.text, source))


class Dictionary(Proposer):
    """An entry's sense may not be the subject's, so evidence can outweigh it. One of few says more than one of many."""

    weights = {"listed": Weight(3.5, 4.5), "listed_alone": Weight(1.7, 1.7)}
    order = 10

    def propose(self, source: Term) -> Iterator[Proposal]:
        listed = {entry.text: listed_reason(entry.origin) for entry in self.task.listed.of(source)}
        for entry in _labels(self.task).of(source):
            listed.setdefault(entry.text, Message("A label of the same concept in the thesaurus"))
        for text, reason in list(listed.items())[:_MOST_ENTRIES]:
            values = {"listed": 1, "listed_alone": 1 / math.sqrt(len(listed))}
            yield Proposal(self.target(text, source), values, reason)


@once
def _labels(task: Task) -> LocatedPairs:
    thesaurus = task.knowledge.thesaurus
    if thesaurus is None:
        return task.locate({})
    concepts = zip(thesaurus.labels_in(task.source.code), thesaurus.labels_in(task.target.code), strict=True)
    return task.locate({"": [(one, other) for ours, theirs in concepts for one in ours for other in theirs]})
