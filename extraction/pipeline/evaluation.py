"""Scoring ranked candidates against a reference list."""

import statistics
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from extraction.alignment.method import Candidate
from extraction.alignment.methods import build
from extraction.alignment.pairs import UNDECIDED, Decisions, Pair
from extraction.alignment.task import Task
from extraction.messages import InputError
from extraction.pipeline.ranking import rank_terms
from extraction.spelling import squash
from extraction.suggestions.lists import SuggestionList
from extraction.terms.phrases import look_up, phrase_key
from extraction.terms.term import Term

DEPTH = 100
RANKS = (1, 5, 10, 15, 20)
BANDS = {"1": (1, 1), "2–10": (2, 10), "11–50": (11, 50), "51–100": (51, 100), "> 100": (101, float("inf"))}


class Outcome(NamedTuple):
    """How one reference term fared."""

    rank: int  # of the first right candidate; 0 if there is none
    frequency: int
    is_complex: bool


@dataclass(frozen=True)
class Measures:
    """The scores of a group of terms. Precisions and the mean reciprocal rank are percentages."""

    terms: int
    precision: list[float]  # at ranks 1 to 20
    reciprocal_rank: float
    found: int  # in the first 100
    mean_rank: float | None
    rank_deviation: float | None

    @classmethod
    def of(cls, ranks: Sequence[int]) -> "Measures":
        """The measures of terms whose first right candidates have these ranks, with 0 for none."""
        found = [rank for rank in ranks if 0 < rank <= DEPTH]
        return cls(
            terms=len(ranks),
            precision=[100 * sum(rank <= cut for rank in found) / len(ranks) for cut in range(1, RANKS[-1] + 1)],
            reciprocal_rank=100 * sum(1 / rank for rank in found) / len(ranks),
            found=len(found),
            mean_rank=statistics.fmean(found) if found else None,
            rank_deviation=statistics.pstdev(found) if found else None,
        )


def summarise(outcomes: Sequence[Outcome]) -> dict[str, Measures]:
    """The measures of all terms, of single and complex ones, and of each frequency band that has any."""
    groups = {
        "all": outcomes,
        "single": [outcome for outcome in outcomes if not outcome.is_complex],
        "complex": [outcome for outcome in outcomes if outcome.is_complex],
        **{name: [one for one in outcomes if low <= one.frequency <= high] for name, (low, high) in BANDS.items()},
    }
    return {name: Measures.of([outcome.rank for outcome in group]) for name, group in groups.items() if group}


def evaluate(
    task: Task, reference: Iterable[Pair], decisions: Decisions = UNDECIDED, suggestions: Sequence[SuggestionList] = ()
) -> dict[str, Any]:
    """Scores the task's method with the reference terms withheld from the dictionaries and the decisions.

    Terms that the source corpus lacks are counted apart, since no method could have ranked them. Suggestions
    stay, as they are part of what is scored.
    """
    reference = list(reference)
    terms = {source: look_up(task.source, source) for source, _ in reference}
    right: dict[Term, set[str | int | None]] = {}
    for source, target in reference:
        term = terms[source]
        if term:
            right.setdefault(term, set()).update({squash(target), task.target.find(target)} - {None})
    if not right:
        raise InputError("No term of the reference list occurs in the source documents.")
    method = build(*_withholding(task, decisions, list(right)), suggestions)
    outcomes = [
        Outcome(_rank_of_first(right[term], candidates), term.frequency, term.length > 1)
        for term, candidates in rank_terms(method, list(right))
    ]
    groups = [{"group": name, **vars(measures)} for name, measures in summarise(outcomes).items()]
    return {"groups": groups, "absent": sum(term is None for term in terms.values())}


def _withholding(task: Task, decisions: Decisions, terms: Sequence[Term]) -> tuple[Task, Decisions]:
    """With nothing left about these source terms, so that they can be scored fairly."""
    source = task.source
    units = {term.unit for term in terms} - {None}
    keys = {phrase_key(source.language, term.text) for term in terms if term.unit is None}

    def kept(pairs: Iterable[Pair]) -> tuple[Pair, ...]:
        others = (pair for pair in pairs if source.find(pair[0]) not in units)
        return tuple(pair for pair in others if phrase_key(source.language, pair[0]) not in keys)

    dictionaries = {name: kept(pairs) for name, pairs in task.knowledge.dictionaries.items()}
    knowledge = replace(task.knowledge, dictionaries=dictionaries)
    fair = replace(task, knowledge=knowledge, options=replace(task.options, top=DEPTH))
    return fair, Decisions(kept(decisions.accepted), kept(decisions.rejected))


def _rank_of_first(right: set[str | int | None], candidates: Sequence[Candidate]) -> int:
    """`right` holds units and squashed texts. Ranks count from 1, and 0 is for none."""
    for rank, candidate in enumerate(candidates, 1):
        if candidate.term.unit in right or squash(candidate.text) in right:
            return rank
    return 0
