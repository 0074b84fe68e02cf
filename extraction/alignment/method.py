"""What a method is: it scores a block of source units against the pool, and says why."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from extraction.alignment.similarity import best_columns, blocks
from extraction.alignment.task import Task
from extraction.messages import Message
from extraction.terms.index import Floats
from extraction.tokens import Integers


@dataclass
class Candidate:
    text: str
    unit: int | None  # None for a proposal that the target corpus lacks
    score: float
    reasons: list[Message]
    confidence: float | None = None  # the chance of being right, from the methods that can tell


class Method(ABC):
    def __init__(self, task: Task) -> None:
        self.task = task

    @abstractmethod
    def rank(self, sources: Integers) -> Iterator[list[Candidate]]:
        """The candidates of each source unit in turn, best first."""

    def heed(self) -> bool:
        """Takes in the task's present decisions. False if that needs the method to be built again."""
        return False

    def candidate(self, unit: int, score: float, reasons: list[Message]) -> Candidate:
        return Candidate(self.task.target.texts[unit], unit, score, reasons)


class ScoringMethod(Method):
    @abstractmethod
    def scores(self, sources: Integers) -> Floats:
        """Shape (len(sources), len(pool)). Only positive scores give candidates."""

    @abstractmethod
    def explain(self, sources: Integers, targets: list[list[int]]) -> Iterable[list[list[Message]]]:
        """For each source, the reasons for each of its targets."""

    def rank(self, sources: Integers) -> Iterator[list[Candidate]]:
        pool = self.task.pool
        for block in blocks(sources, len(pool)):
            scores = self.scores(block)
            best = best_columns(scores, self.task.options.top)
            columns = [chosen[row[chosen] > 0] for row, chosen in zip(scores, best, strict=True)]
            targets = [pool[chosen].tolist() for chosen in columns]
            for row, chosen, units, reasons in zip(scores, columns, targets, self.explain(block, targets), strict=True):
                yield [self.candidate(*found) for found in zip(units, row[chosen].tolist(), reasons, strict=True)]
