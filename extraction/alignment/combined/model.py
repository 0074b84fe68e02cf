"""What the combined method knows. Training and decisions each give a new Model; none is ever changed."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from types import MappingProxyType

import numpy as np
from scipy import sparse

from extraction.alignment.combined.logit import Weights
from extraction.alignment.combined.suggestions import TrustedList
from extraction.alignment.pairs import UNDECIDED, Decisions, Link, Verdicts
from extraction.alignment.task import Task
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

    def to_record(self) -> Record:
        """Of a trained model, which has no decisions and no suggestions."""
        return {
            "weights": dict(self.weights),
            "links": np.array(sorted(self.links), np.int64).reshape(-1, 2),
            "chances": self.chances,
            "table": self.table,
            "hubness_names": list(self.hubness),
            "hubness": np.array(list(self.hubness.values())),
        }

    @classmethod
    def from_record(cls, task: Task, record: Record) -> "Model":
        links = frozenset((source, target) for source, target in record["links"].tolist())
        hubness = dict(zip(record["hubness_names"], record["hubness"], strict=True))
        return cls(task, record["weights"], links, record["chances"], record["table"], hubness)
