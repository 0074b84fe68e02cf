"""What every method is given: two sides, what is known about their words, and the settings."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from scipy import sparse

from extraction.alignment.options import Options
from extraction.alignment.pairs import UNDECIDED, Decisions, Link, LocatedPairs, Pair, Verdicts
from extraction.formats.termbases.skos import Thesaurus
from extraction.store import Store, name_for
from extraction.terms.index import TermIndex
from extraction.terms.term import Term
from extraction.translated.bitext import Bitext
from extraction.translated.sentence_pairs import NO_PAIRS, SentencePairs
from extraction.values import Integers

_SMALLEST_POOL = 8_000  # filled up with units seen once, which are all that a small corpus has
_LARGEST_POOL = 30_000
_COMBINED_SHARE = 2 / 3  # its proposers reach the rarer units without a search


@dataclass(frozen=True)
class Knowledge:
    dictionaries: Mapping[str, Sequence[Pair]] = field(default_factory=dict)  # by name
    thesaurus: Thesaurus | None = None

    def pairs(self, decisions: Decisions = UNDECIDED) -> list[Pair]:
        """Those of every dictionary, and the accepted ones."""
        return [*(pair for pairs in self.dictionaries.values() for pair in pairs), *decisions.accepted]


def prominent(index: TermIndex, share: float = 1) -> Integers:
    """The units worth proposing: the best `share` of those that recur, within bounds."""
    ranked = index.ranked()
    repeated = index.frequency[ranked] > 1
    merit = np.log(index.termhood[ranked] + 1e-9) + np.log(index.frequency[ranked]) + 100 * repeated
    size = max(int(share * min(repeated.sum(), _LARGEST_POOL)), _SMALLEST_POOL)
    return np.sort(ranked[np.argsort(-merit, kind="stable")[:size]])


@dataclass(frozen=True, eq=False, repr=False)
class Task:
    source: TermIndex
    target: TermIndex
    knowledge: Knowledge
    options: Options
    store: Store
    sentence_pairs: SentencePairs = NO_PAIRS  # see pipeline.with_sentence_pairs

    @cached_property
    def fingerprint(self) -> str:
        """Stands for the corpora, the dictionaries and the sentence pairs."""
        translated = [self.sentence_pairs.name] if self.sentence_pairs else []
        return name_for("task", self.source.name, self.target.name, self.knowledge.dictionaries, *translated)

    @cached_property
    def bitext(self) -> Bitext:
        """Only for a task with sentence pairs."""
        return Bitext(self.source, self.target, self.sentence_pairs)

    @property
    def across_scripts(self) -> bool:
        return self.source.language.script != self.target.language.script

    @property
    def by_sound(self) -> bool:
        """Whether loan words keep only their sound, as in kana. Cyrillic and Greek keep their letters."""
        return self.source.language.spaced != self.target.language.spaced

    @cached_property
    def pool(self) -> Integers:
        """The target units that every source term is compared with. Scores have one column for each."""
        return prominent(self.target, _COMBINED_SHARE if self.options.method == "combined" else 1)

    @cached_property
    def pool_terms(self) -> Sequence[Term]:
        return tuple(self.target.terms(self.pool))

    def describe_pool(self, describe: Callable[["Task", Sequence[Term]], np.ndarray]) -> np.ndarray:
        """What `describe` gives for the pool's terms, computed once."""
        if describe not in self._descriptions:
            self._descriptions[describe] = describe(self, self.pool_terms)
        return self._descriptions[describe]

    @cached_property
    def _descriptions(self) -> dict[object, np.ndarray]:
        return {}

    @cached_property
    def column(self) -> Integers:
        """Each target unit's place in the pool, or -1."""
        column = np.full(len(self.target), -1)
        column[self.pool] = np.arange(len(self.pool))
        return column

    def is_in_pool(self, term: Term) -> bool:
        return term.unit is not None and bool(self.column[term.unit] >= 0)

    @cached_property
    def listed(self) -> LocatedPairs:
        """The pairs of the dictionaries."""
        return self.locate(self.knowledge.dictionaries)

    def locate(self, lists: Mapping[str, Iterable[Pair]]) -> LocatedPairs:
        return LocatedPairs(self.source, self.target, lists)

    def verdicts(self, decisions: Decisions) -> Verdicts:
        return Verdicts(self.source, self.target, decisions)

    def known_links(self, decisions: Decisions) -> frozenset[Link]:
        """The dictionaries' pairs that both corpora have, corrected by the decisions."""
        return self.verdicts(decisions).applied_to(self.listed.links)

    def matrix(self, links: Iterable[Link]) -> sparse.csr_array:
        """Shape (source units, target units), with a 1 for each link."""
        return ones(links, (len(self.source), len(self.target)))


def ones(places: Iterable[tuple[int, int]], shape: tuple[int, int]) -> sparse.csr_array:
    """A matrix with a 1 at each (row, column)."""
    rows, columns = np.array(sorted(set(places)), np.int32).reshape(-1, 2).T
    return sparse.csr_array((np.ones(len(rows), np.float32), (rows, columns)), shape=shape)
