"""What the dictionaries list for a term, and what reviewers have accepted or rejected for it."""

from collections.abc import Sequence

from extraction.alignment.combined.proposers.base import Proposer
from extraction.terms.term import Term


class Dictionary(Proposer):
    def propose(self, sources: Sequence[Term]) -> list[list[Term]]:
        task, verdicts = self.task, self.model.verdicts
        proposed = []
        for source in sources:
            entries = task.listed.of(source) + verdicts.accepted.of(source) + verdicts.rejected.of(source)
            units = [entry.unit for entry in entries if entry.unit is not None]
            proposed.append(task.target.terms(unit for unit in units if task.column[unit] >= 0))
        return proposed
