"""For some source terms: the candidates of every proposer, with the values of every signal."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from extraction.alignment.combined import logit
from extraction.alignment.combined.candidates import CandidatePairs
from extraction.alignment.combined.features import Feature, Values, Weights, features_of
from extraction.alignment.combined.glossary import Glossary
from extraction.alignment.combined.model import Model
from extraction.alignment.combined.proposers import proposers_for
from extraction.alignment.combined.proposers.base import Proposal, Proposer
from extraction.alignment.combined.proposers.corpus import search_pool
from extraction.alignment.combined.signals import signals_for
from extraction.alignment.combined.signals.base import Signal
from extraction.alignment.task import Task
from extraction.terms.phrases import phrase_key
from extraction.terms.term import Term
from extraction.values import Floats

ByColumn = dict[int, list[Proposal]]


@dataclass(frozen=True, eq=False, repr=False)
class Shortlist:
    """Some source terms' candidates, with all that is known of each pair."""

    pairs: CandidatePairs
    signals: Sequence[Signal]
    proposals: Mapping[int, Sequence[Proposal]]  # by their pair's place
    values: Values

    def log_odds(self, weights: Weights) -> Floats:
        """Each pair's log-odds under these weights."""
        return logit.log_odds(self.values, weights)

    @cached_property
    def is_suggested(self) -> NDArray[np.bool_]:
        """Whether a list of suggestions has each pair."""
        found = np.zeros(len(self.pairs), bool)
        found[[place for place, of_pair in self.proposals.items() if any(one.is_suggestion for one in of_pair)]] = True
        return found


def shortlist(model: Model, sources: Sequence[Term], glossary: Glossary) -> Shortlist:
    """The sources' shortlist. `glossary` must have what the proposers need for them."""
    return _shortlist(model, sources, glossary, proposers_for(model.task), quickly=False)


def quick_shortlist(model: Model, sources: Sequence[Term]) -> Shortlist:
    """A shorter shortlist for training, from the pool alone."""
    return _shortlist(model, sources, {}, [], quickly=True)


def _shortlist(
    model: Model, sources: Sequence[Term], glossary: Glossary, kinds: Sequence[type[Proposer]], quickly: bool
) -> Shortlist:
    task = model.task
    signals = [kind(model, sources, glossary) for kind in signals_for(task)]
    proposers = [kind(model, sources, glossary) for kind in kinds]
    proposed = [[one for proposer in proposers for one in proposer.propose(source)] for source in sources]
    by_column, outside = _columns(task, proposed)
    named = [np.array(sorted(columns), np.int64) for columns in by_column]
    row, column, searched = search_pool(model, signals, named, quickly)
    pairs = CandidatePairs(task, sources, outside, row, column, searched)

    proposals = {}
    for of_source, places in zip(by_column, pairs.by_source, strict=True):
        for place, one in enumerate(column[places].tolist() if of_source else (), places.start):
            if one in of_source:
                proposals[place] = of_source[one]
    values: dict[Feature, Floats] = {
        one: np.zeros(len(pairs), np.float32) for kind in kinds for one in features_of(kind)
    }
    for place, of_pair in proposals.items():
        for name, value in (item for proposal in of_pair for item in proposal.values.items()):
            values[name][place] = max(values[name][place], value)
    for signal in signals:
        values |= {name: np.asarray(of_pairs, np.float32) for name, of_pairs in signal.measure(pairs).items()}
    for proposer in proposers:
        values |= proposer.reconsider(pairs, values)
    return Shortlist(pairs, signals, proposals, values)


def _columns(task: Task, proposed: list[list[Proposal]]) -> tuple[list[ByColumn], list[Term]]:
    """Each source's proposals by their column, and the terms that the columns past the pool stand for."""
    outside: dict[tuple[Term, str], int] = {}

    def column(term: Term) -> int:
        if term.unit is not None and task.is_in_pool(term):
            return int(task.column[term.unit])
        return outside.setdefault((term, term.tags), len(task.pool) + len(outside))

    by_column: list[ByColumn] = []
    for proposals in proposed:
        by_column.append({})
        first_spellings: dict[str, Term] = {}
        for proposal in proposals:
            term = proposal.term
            if term.unit is None:
                term = first_spellings.setdefault(phrase_key(task.target.language, term.text), term)
            by_column[-1].setdefault(column(term), []).append(proposal)
    return by_column, [term for term, _ in outside]
