"""The pairs that signals score: some source terms, each with its candidates."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from extraction.alignment.combined.features import Values
from extraction.alignment.pairs import ListedTranslation, LocatedPairs
from extraction.alignment.task import Task
from extraction.spelling import squash, unaccented
from extraction.terms.index import units_of
from extraction.terms.phrases import phrase_key
from extraction.terms.term import Term
from extraction.values import Floats, Integers


def _spellings(task: Task, terms: Sequence[Term]) -> np.ndarray:
    """Each term's spelling as a number, which is quick to compare."""
    return np.array([hash(unaccented(squash(term.text)).removesuffix("s")) for term in terms], np.int64)


def log_frequencies(task: Task, terms: Sequence[Term]) -> Floats:
    """The logarithm of each term's frequency, plus one."""
    return np.log1p([term.frequency for term in terms], dtype=np.float32)


@dataclass(frozen=True, eq=False, repr=False)
class CandidatePairs:
    """Some source terms, each paired with its candidates.

    Arrays have one item a pair, and a source's pairs are together.
    """

    task: Task
    sources: Sequence[Term]
    outside: Sequence[Term]  # the candidates that are not in the pool; most are not in the corpus either
    row: Integers  # the place in `sources`
    column: Integers  # the place in the pool or, past its end, in `outside`
    searched: Values  # what the signals' searches scored; 0 outside the pool

    def __len__(self) -> int:
        return len(self.row)

    def subset(self, places: Integers) -> "CandidatePairs":
        """The pairs at these places, which must keep the sources in order."""
        searched = {name: scores[places] for name, scores in self.searched.items()}
        return replace(self, row=self.row[places], column=self.column[places], searched=searched)

    @cached_property
    def targets(self) -> Sequence[Term]:
        """The term that each column stands for."""
        return (*self.task.pool_terms, *self.outside)

    @cached_property
    def is_outside(self) -> NDArray[np.bool_]:
        """Whether each candidate is outside the pool."""
        return self.column >= len(self.task.pool)

    @cached_property
    def target_units(self) -> Integers:
        """Each candidate's unit, or NO_UNIT."""
        return np.concatenate([self.task.pool, units_of(self.outside)])[self.column]

    @cached_property
    def by_source(self) -> list[slice]:
        """Where each source's pairs are."""
        starts = np.searchsorted(self.row, np.arange(len(self.sources) + 1)).tolist()
        return [slice(start, end) for start, end in pairwise(starts)]

    @cached_property
    def is_attested(self) -> NDArray[np.bool_]:
        """Whether the target corpus has each candidate."""
        of_outside = np.array([term.frequency > 0 for term in self.outside], bool)
        return np.concatenate([np.ones(len(self.task.pool), bool), of_outside])[self.column]

    @cached_property
    def are_spelled_the_same(self) -> NDArray[np.bool_]:
        """Whether each candidate is its source term again, but for case, accents or a final s."""
        return _spellings(self.task, self.sources)[self.row] == self.of_targets(_spellings)

    @cached_property
    def evidence(self) -> Floats:
        """The logarithm of the rarer term's frequency. The contexts of a rare term say little."""
        ours = log_frequencies(self.task, self.sources)[self.row]
        return np.minimum(ours, self.of_targets(log_frequencies))

    def of_targets(self, describe: Callable[[Task, Sequence[Term]], np.ndarray]) -> np.ndarray:
        """For each pair, what `describe` gives for its candidate. The pool is only described once a task."""
        described = self.task.describe_pool(describe)
        if self.outside:
            described = np.concatenate([described, describe(self.task, self.outside)])
        return described[self.column]

    def entries(self, located: LocatedPairs) -> list[ListedTranslation | None]:
        """For each pair, the entry that lists it, if there is one."""
        language = self.task.target.language
        found: list[ListedTranslation | None] = [None] * len(self)
        for source, places in zip(self.sources, self.by_source, strict=True):
            entries = {phrase_key(language, entry.text): entry for entry in located.of(source)}
            by_unit = {entry.unit: entry for entry in located.of(source)}
            for place in range(places.start, places.stop) if entries else ():
                target = self.targets[self.column[place]]
                is_unit = target.unit is not None
                found[place] = by_unit.get(target.unit) if is_unit else entries.get(phrase_key(language, target.text))
        return found

    def are_in(self, located: LocatedPairs) -> NDArray[np.bool_]:
        """Whether these lists hold each pair."""
        return np.array([entry is not None for entry in self.entries(located)], bool)
