"""Morin: cut the larger side into parts the size of the smaller, align with each, and merge the results."""

from collections.abc import Iterable, Sequence, Set
from itertools import pairwise

import numpy as np

from extraction.alignment.method import ScoringMethod
from extraction.alignment.pairs import Link
from extraction.alignment.published.by_context import ContextMethod
from extraction.alignment.task import Task
from extraction.messages import Message
from extraction.terms.term import Term
from extraction.values import Floats

_MOST_PARTS = 30


def merge(parts: Iterable[Floats], how: str) -> Floats:
    """The mean of scores, or the inverse of the harmonic mean of ranks. No score is an infinite rank."""
    total: Floats = np.zeros((), np.float32)
    count = 0
    for scores in parts:
        if how == "harmonic-rank":
            ranks = np.empty(scores.shape, np.float32)
            np.put_along_axis(ranks, np.argsort(-scores, axis=1, kind="stable"), np.arange(1, scores.shape[1] + 1), 1)
            scores = (scores > 0) / ranks
        total, count = total + scores, count + 1
    return total / count


class Split(ScoringMethod):
    """Ranks with a context method against each part of the larger side, and merges the results."""

    def __init__(self, task: Task, links: Set[Link], method: type[ContextMethod]) -> None:
        super().__init__(task)
        smaller, larger = sorted((task.source, task.target), key=lambda side: side.word_count)
        count = min(round(larger.word_count / smaller.word_count), _MOST_PARTS)
        spans = [range(*ends) for ends in pairwise(np.linspace(0, len(larger.tokens), count + 1).astype(int).tolist())]
        self.parts = [method(task, links, *((span, None) if larger is task.source else (None, span))) for span in spans]
        self.whole = method(task, links)

    def scores(self, sources: Sequence[Term]) -> Floats:
        return merge((part.scores(sources) for part in self.parts), self.task.options.split)

    def explain(self, sources: Sequence[Term], columns: list[list[int]]) -> Iterable[list[list[Message]]]:
        merged = Message("Merged from {count} parts of the larger side", count=len(self.parts))
        return ([[*reasons, merged] for reasons in row] for row in self.whole.explain(sources, columns))
