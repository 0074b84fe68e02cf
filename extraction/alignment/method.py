"""What a method is: it scores a block of source terms, and says why."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from extraction.alignment.task import Task
from extraction.messages import Message
from extraction.similarity import best_columns, blocks
from extraction.terms.term import Term
from extraction.values import Floats


@dataclass(frozen=True)
class Candidate:
    """A possible translation, with its score and the reasons for it."""

    term: Term  # of the target language
    score: float
    reasons: Sequence[Message]
    confidence: float | None = None  # the chance of being right, from the methods that can tell
    parts: Sequence[Term] = ()  # where the corpus lacks the candidate, what it has of it

    @property
    def text(self) -> str:
        """The translation as it is shown."""
        return self.term.text

    @property
    def is_attested(self) -> bool:
        """Whether the target corpus has it."""
        return self.term.frequency > 0


class Method(ABC):
    """A way to rank the translations of a task's terms."""

    def __init__(self, task: Task) -> None:
        self.task = task

    @abstractmethod
    def rank(self, sources: Sequence[Term]) -> Iterator[list[Candidate]]:
        """The candidates of each source term in turn, best first."""


class ScoringMethod(Method):
    """A method that compares each source term with every unit of the pool."""

    @abstractmethod
    def scores(self, sources: Sequence[Term]) -> Floats:
        """Shape (len(sources), len(pool)). Only positive scores give candidates."""

    @abstractmethod
    def explain(self, sources: Sequence[Term], columns: list[list[int]]) -> Iterable[list[list[Message]]]:
        """For each source, the reasons for each of its candidates, which are given as places in the pool."""

    def rank(self, sources: Sequence[Term]) -> Iterator[list[Candidate]]:
        pool = self.task.pool_terms
        for rows in blocks(len(sources), len(pool)):
            scores = self.scores(sources[rows])
            best = best_columns(scores, self.task.options.top)
            columns = [chosen[row[chosen] > 0].tolist() for row, chosen in zip(scores, best, strict=True)]
            for row, reasons in enumerate(self.explain(sources[rows], columns)):
                explained = zip(columns[row], reasons, strict=True)
                yield [Candidate(pool[column], float(scores[row, column]), why) for column, why in explained]
