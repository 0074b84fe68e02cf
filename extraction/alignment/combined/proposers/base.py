"""What a proposer is: it names candidates, which need not be in the target corpus."""

from collections.abc import Sequence

from extraction.alignment.combined.model import Model
from extraction.terms.term import Term


class Proposer:
    def __init__(self, model: Model) -> None:
        self.model, self.task = model, model.task

    def propose(self, sources: Sequence[Term]) -> list[list[Term]]:
        """The candidates of each source term."""
        raise NotImplementedError
