"""Pairs of texts that someone has listed or decided, and where the two corpora have them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from extraction.terms.index import TermIndex
from extraction.terms.phrases import phrase_key
from extraction.terms.term import Term

Pair = tuple[str, str]  # a source text and a target text
Link = tuple[int, int]  # a source unit and a target unit


class Equivalent(NamedTuple):
    """What the termbase has for a source term in a third language."""

    source: str
    language: str
    text: str


@dataclass(frozen=True)
class Decisions:
    """What the reviewers have said. The lexicon's pairs count as accepted."""

    accepted: tuple[Pair, ...] = ()
    rejected: tuple[Pair, ...] = ()
    equivalents: tuple[Equivalent, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.accepted or self.rejected or self.equivalents)


UNDECIDED = Decisions()


class ListedTranslation(NamedTuple):
    """One translation of a source term."""

    text: str
    unit: int | None  # of the target corpus
    origin: str  # the name of the list that holds it


class LocatedPairs:
    """Named lists of pairs, by the source term that they are about, whatever its inflection."""

    def __init__(self, source: TermIndex, target: TermIndex, lists: Mapping[str, Iterable[Pair]]) -> None:
        self._source, self._target = source, target
        self._by_text: dict[str, list[tuple[str, str]]] = {}
        self._by_unit: dict[int, list[ListedTranslation]] = {}
        units: dict[str, int | None] = {}
        for origin, pairs in lists.items():
            for text, translation in pairs:
                if text not in units:
                    units[text] = source.find(text, loosely=False)
                self._by_text.setdefault(text, []).append((translation, origin))
                unit = units[text]
                if unit is not None:
                    self._by_unit.setdefault(unit, []).append(self._entry(translation, origin))

    @cached_property
    def links(self) -> Mapping[Link, str]:
        """The pairs whose two texts are units, each with the name of a list that holds it."""
        return {
            (unit, entry.unit): entry.origin
            for unit, entries in self._by_unit.items()
            for entry in entries
            if entry.unit is not None
        }

    def of(self, term: Term) -> tuple[ListedTranslation, ...]:
        """The translations of a term."""
        return self.of_text(term.text) if term.unit is None else self.of_unit(term.unit)

    def of_unit(self, unit: int) -> tuple[ListedTranslation, ...]:
        """The translations of a source unit."""
        return tuple(self._by_unit.get(unit, ()))

    def of_text(self, text: str) -> tuple[ListedTranslation, ...]:
        """The translations of a text, which need not be in the source corpus."""
        spellings = self._by_key.get(phrase_key(self._source.language, text), ())
        return tuple(self._entry(*row) for spelling in spellings for row in self._by_text[spelling])

    def _entry(self, translation: str, origin: str) -> ListedTranslation:
        return ListedTranslation(translation, self._target.find(translation, loosely=False), origin)

    @cached_property
    def _by_key(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for text in self._by_text:
            found.setdefault(phrase_key(self._source.language, text), []).append(text)
        return found


class Verdicts:
    """Decisions, located in the corpora. A pair that is both accepted and rejected counts as accepted."""

    def __init__(self, source: TermIndex, target: TermIndex, decisions: Decisions) -> None:
        self._indexes, self._decisions = (source, target), decisions
        self.accepted = LocatedPairs(source, target, {"": decisions.accepted})
        self.rejected = LocatedPairs(source, target, {"": decisions.rejected})
        self.accepted_links = frozenset(self.accepted.links)
        self.rejected_links = frozenset(self.rejected.links) - self.accepted_links

    @cached_property
    def equivalents(self) -> LocatedPairs:
        """The termbase's terms in other languages. The `origin` of each is its language."""
        by_language: dict[str, list[Pair]] = {}
        for one in self._decisions.equivalents:
            by_language.setdefault(one.language, []).append((one.source, one.text))
        return LocatedPairs(*self._indexes, by_language)

    def applied_to(self, links: Iterable[Link]) -> frozenset[Link]:
        """The links with the accepted ones, and without the rejected ones."""
        return self.accepted_links.union(links) - self.rejected_links
