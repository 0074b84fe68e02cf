"""For some source terms: the candidates of every proposer, with the values of every signal."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from extraction.alignment.combined import logit
from extraction.alignment.combined.candidates import Pairs
from extraction.alignment.combined.model import Model
from extraction.alignment.combined.proposers import all_proposers
from extraction.alignment.combined.proposers.corpus import search_pool
from extraction.alignment.combined.signals import signals_for
from extraction.alignment.combined.signals.base import Signal
from extraction.alignment.task import Task
from extraction.parallel import in_threads
from extraction.terms.index import Floats
from extraction.terms.term import Term
from extraction.tokens import Integers


@dataclass(frozen=True, eq=False, repr=False)
class Shortlist:
    pairs: Pairs
    signals: Sequence[Signal]
    values: Mapping[str, Floats]  # by the name of their weight

    def log_odds(self, weights: logit.Weights) -> Floats:
        return logit.log_odds(self.values, weights)


def shortlist(model: Model, sources: Sequence[Term], training: bool = False) -> Shortlist:
    """In `training`, the list is a short one and nothing reads a term's own dictionary entries."""
    task = model.task
    signals = [kind(model, sources) for kind in signals_for(task) if not (training and kind.reads_own_entries)]
    proposed: list[list[Term]] = [[] for _ in sources]
    for proposer in () if training else all_proposers():
        for terms, more in zip(proposed, proposer(model).propose(sources), strict=True):
            terms.extend(more)
    named, outside = _columns(task, proposed)
    row, column, searched = search_pool(model, signals, named, quickly=training)
    pairs = Pairs(task, sources, outside, row, column, searched)
    measured = in_threads(lambda signal: signal.measure(pairs), signals)
    values = {name: np.asarray(column, np.float32) for found in measured for name, column in found.items()}
    return Shortlist(pairs, signals, values)


def _columns(task: Task, proposed: list[list[Term]]) -> tuple[list[Integers], list[Term]]:
    """The columns of each source's candidates, and the terms that the columns past the pool stand for."""
    outside: dict[Term, int] = {}

    def column(term: Term) -> int:
        if term.unit is not None and task.column[term.unit] >= 0:
            return int(task.column[term.unit])
        return outside.setdefault(term, len(task.pool) + len(outside))

    named: list[Integers] = [np.unique(np.array([column(term) for term in terms], np.int64)) for terms in proposed]
    return named, list(outside)
