"""What the combined method knows. Training and decisions each give a new Model; none is ever changed."""

from dataclasses import dataclass
from functools import cached_property
from types import MappingProxyType

import numpy as np
from scipy import sparse

from extraction.alignment.combined.features import Weights
from extraction.alignment.combined.precompute import Precomputed, precomputed
from extraction.alignment.combined.suggestions import TrustedList
from extraction.alignment.pairs import UNDECIDED, Decisions, Link, Verdicts
from extraction.alignment.parts import bridge
from extraction.alignment.published.direct import only_columns
from extraction.alignment.task import Task
from extraction.similarity import Comparer, scale_rows
from extraction.store import Record
from extraction.values import Floats, freeze


@dataclass(frozen=True, eq=False, repr=False)
class Model:
    """The weights and the likely translations that a task's terms are ranked with."""

    task: Task
    weights: Weights
    links: frozenset[Link]  # the pairs that carry contexts across
    chances: sparse.csr_array  # shape (source units, target units): each main term's likely translations
    table: sparse.csr_array  # the same shape: how surely a part translates a part
    hubness: Floats  # see signals/hubness.py
    decisions: Decisions = UNDECIDED
    implied_links: frozenset[Link] = frozenset()  # between the parts of accepted pairs
    suggestions: tuple[TrustedList, ...] = ()  # see trust.py

    def __post_init__(self) -> None:
        freeze(self.chances, self.table, self.hubness)
        object.__setattr__(self, "weights", MappingProxyType(dict(self.weights)))

    @cached_property
    def implied(self) -> sparse.csr_array:
        """The `implied_links` as a matrix."""
        return self.task.matrix(self.implied_links)

    @cached_property
    def verdicts(self) -> Verdicts:
        """The decisions, located in the corpora."""
        return self.task.verdicts(self.decisions)

    @property
    def precomputed(self) -> Precomputed:
        """What follows from the task alone."""
        return precomputed(self.task)

    @cached_property
    def part_table(self) -> sparse.csr_array:
        """How surely each part translates each: shape (source parts, target parts)."""
        return bridge(self.task.source_parts, self.task.target_parts, self.table)

    @cached_property
    def claims(self) -> Floats:
        """For each target part, the highest chance that a main source word translates as it."""
        is_word = self.task.source.length == 1
        best = scale_rows(self.chances, is_word.astype(np.float32)).max(axis=0).toarray().ravel()
        return np.pad(best, (0, self.part_table.shape[1] - len(best)))

    @cached_property
    def transfer(self) -> sparse.csr_array:
        """The `links` as a matrix, which carries a context vector across."""
        return self.task.matrix(self.links)

    @cached_property
    def context_comparer(self) -> Comparer:
        """What gives the cosines of carried context vectors with those of the pool."""
        # Dimensions that no link can reach would only count against the richest vectors.
        return Comparer(only_columns(self.precomputed.pool_contexts, self.transfer.indices), "cosine")

    def to_record(self) -> Record:
        """What training found, to be stored. Decisions and suggestions are left out."""
        return {
            "links": np.array(sorted(self.links), np.int64).reshape(-1, 2),
            "chances": self.chances,
            "table": self.table,
            "hubness": self.hubness,
        }

    @classmethod
    def from_record(cls, task: Task, weights: Weights, record: Record) -> "Model":
        """The trained model that `to_record` stored."""
        links = frozenset((source, target) for source, target in record["links"].tolist())
        return cls(task, weights, links, record["chances"], record["table"], record["hubness"])
