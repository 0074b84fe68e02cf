"""What the combined method knows. Training and decisions each give a new Model; none is ever changed."""

from collections.abc import Mapping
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
from extraction.similarity import Comparer
from extraction.store import Record
from extraction.values import Floats, freeze


@dataclass(frozen=True, eq=False, repr=False)
class Model:
    task: Task
    weights: Weights
    links: frozenset[Link]  # the pairs that carry contexts across
    chances: sparse.csr_array  # shape (source units, target units): each main term's likely translations
    table: sparse.csr_array  # the same shape: how surely a part translates a part
    hubness: Mapping[str, Floats]  # see signals/hubness.py
    decisions: Decisions = UNDECIDED
    implied_links: frozenset[Link] = frozenset()  # between the parts of accepted pairs
    suggestions: tuple[TrustedList, ...] = ()  # see trust.py

    def __post_init__(self) -> None:
        freeze(self.chances, self.table, *self.hubness.values())
        for name in ("weights", "hubness"):
            object.__setattr__(self, name, MappingProxyType(dict(getattr(self, name))))

    @cached_property
    def implied(self) -> sparse.csr_array:
        return self.task.matrix(self.implied_links)

    @cached_property
    def verdicts(self) -> Verdicts:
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
    def transfer(self) -> sparse.csr_array:
        """The `links` as a matrix, which carries a context vector across."""
        return self.task.matrix(self.links)

    @cached_property
    def context_comparer(self) -> Comparer:
        """What gives the cosines of carried context vectors with those of the pool."""
        # Dimensions that no link can reach would only count against the richest vectors.
        return Comparer(only_columns(self.precomputed.pool_contexts, self.transfer.indices), "cosine")

    def to_record(self) -> Record:
        """Of a trained model, which has no decisions and no suggestions."""
        return {
            "links": np.array(sorted(self.links), np.int64).reshape(-1, 2),
            "chances": self.chances,
            "table": self.table,
            "hubness_names": list(self.hubness),
            "hubness": np.array(list(self.hubness.values())),
        }

    @classmethod
    def from_record(cls, task: Task, weights: Weights, record: Record) -> "Model":
        links = frozenset((source, target) for source, target in record["links"].tolist())
        hubness = dict(zip(record["hubness_names"], record["hubness"], strict=True))
        return cls(task, weights, links, record["chances"], record["table"], hubness)
