"""What every method is given: two sides, what is known about their words, and the settings."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from extraction.alignment.options import Options
from extraction.formats.skos import Thesaurus
from extraction.store import Store, name_for
from extraction.terms.index import TermIndex
from extraction.tokens import Integers

Pair = tuple[str, str]
Link = tuple[int, int]

_SMALLEST_POOL = 8_000  # filled up with units seen once, which are all that a small corpus has
_LARGEST_POOL = 30_000


@dataclass(frozen=True)
class Knowledge:
    dictionaries: dict[str, list[Pair]] = field(default_factory=dict)  # by name
    thesaurus: Thesaurus | None = None
    accepted: list[Pair] = field(default_factory=list)
    rejected: list[Pair] = field(default_factory=list)

    def pairs(self) -> list[Pair]:
        return [*(pair for pairs in self.dictionaries.values() for pair in pairs), *self.accepted]

    def without(self, source: TermIndex, units: set[int]) -> "Knowledge":
        """With nothing left about these source units, so that they can be scored fairly."""

        def kept(pairs: list[Pair]) -> list[Pair]:
            return [pair for pair in pairs if source.find(pair[0]) not in units]

        dictionaries = {name: kept(pairs) for name, pairs in self.dictionaries.items()}
        return replace(self, dictionaries=dictionaries, accepted=kept(self.accepted), rejected=kept(self.rejected))


def prominent(index: TermIndex) -> Integers:
    """The units worth proposing: those that recur, within bounds."""
    ranked = index.ranked()
    repeated = index.frequency[ranked] > 1
    merit = np.log(index.termhood[ranked] + 1e-9) + np.log(index.frequency[ranked]) + 100 * repeated
    size = np.clip(repeated.sum(), _SMALLEST_POOL, _LARGEST_POOL)
    return np.sort(ranked[np.argsort(-merit, kind="stable")[:size]])


@dataclass
class Task:
    source: TermIndex
    target: TermIndex
    knowledge: Knowledge
    options: Options
    store: Store

    @cached_property
    def fingerprint(self) -> str:
        """Stands for the corpora and the dictionaries, but not the decisions."""
        return name_for("task", self.source.name, self.target.name, self.knowledge.dictionaries)

    @property
    def across_scripts(self) -> bool:
        return self.source.language.script != self.target.language.script

    @cached_property
    def pool(self) -> Integers:
        """The target units that may be proposed. Scores have one column for each."""
        return prominent(self.target)

    @cached_property
    def column(self) -> Integers:
        """Each target unit's place in the pool, or -1."""
        column = np.full(len(self.target), -1)
        column[self.pool] = np.arange(len(self.pool))
        return column

    @cached_property
    def listed(self) -> dict[Link, str]:
        """The dictionary pairs found in both corpora, with the name of a dictionary that lists each."""
        return {link: name for name, pairs in self.knowledge.dictionaries.items() for link in self.locate(pairs)}

    @cached_property
    def accepted(self) -> set[Link]:
        return set(self.locate(self.knowledge.accepted))

    @cached_property
    def rejected(self) -> set[Link]:
        return set(self.locate(self.knowledge.rejected)) - self.accepted

    @cached_property
    def known(self) -> set[Link]:
        return (self.listed.keys() | self.accepted) - self.rejected

    def decide(self, accepted: list[Pair], rejected: list[Pair]) -> None:
        """Replaces the decisions. A method built before must `heed` them."""
        self.knowledge = replace(self.knowledge, accepted=accepted, rejected=rejected)
        for name in ("accepted", "rejected", "known"):
            vars(self).pop(name, None)

    def locate(self, pairs: Iterable[Pair]) -> list[Link]:
        sources: dict[str, int | None] = {}
        links = []
        for source_text, target_text in pairs:
            if source_text not in sources:
                sources[source_text] = self.source.find(source_text, loosely=False)
            source = sources[source_text]
            if source is not None and (target := self.target.find(target_text, loosely=False)) is not None:
                links.append((source, target))
        return links

    def matrix(self, links: Iterable[Link]) -> sparse.csr_array:
        """Shape (source units, target units), with a 1 for each link."""
        rows, columns = np.array(sorted(set(links)), np.int32).reshape(-1, 2).T
        shape = (len(self.source), len(self.target))
        return sparse.csr_array((np.ones(len(rows), np.float32), (rows, columns)), shape=shape)
