"""Translate the parts, combine them in any order, and keep what the target corpus attests."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations

import numpy as np

from extraction.alignment.method import Candidate, Method
from extraction.alignment.pairs import Decisions, Link
from extraction.alignment.parts import bridge
from extraction.alignment.task import Task
from extraction.messages import Message
from extraction.similarity import row_of
from extraction.terms.term import Term

Bag = tuple[int, ...]  # atoms, sorted, so that order does not matter
Route = tuple[float, tuple[Link, ...]]  # the strength of a translation, and its pairs of parts


def parts_reason(steps: Iterable[Sequence[str]]) -> Message:
    """The sentence that lists some steps, each a part and its translation."""
    return Message("Its parts translate: {steps}", steps=", ".join(map(" → ".join, steps)))


def listed_reason(dictionary: str) -> Message:
    """The sentence that names a candidate's dictionary."""
    return Message("Listed in {dictionary}", dictionary=dictionary)


def accepted_reason() -> Message:
    """The sentence for a candidate that a reviewer has accepted."""
    return Message("Accepted in this project")


class Compositional(Method):
    """Ranks the attested combinations of the translations of a term's parts."""

    def __init__(self, task: Task, decisions: Decisions) -> None:
        super().__init__(task)
        self.source, self.target = task.source_parts, task.target_parts
        self.verdicts = task.verdicts(decisions)
        self.known = self.verdicts.applied_to(task.listed.links)
        self.bridge = bridge(self.source, self.target, task.matrix(self.known))
        self.attested: dict[Bag, list[int]] = {}
        for unit in task.pool.tolist():
            self.attested.setdefault(tuple(sorted(self.target.atoms(unit))), []).append(unit)
        # A partial translation is dropped as soon as no target term holds it.
        self.promising = {
            part for bag in self.attested for size in range(len(bag)) for part in combinations(bag, size + 1)
        }

    def rank(self, sources: Sequence[Term]) -> Iterator[list[Candidate]]:
        for source in sources:
            candidates = []
            for score, target, steps in self.translate(source)[: self.task.options.top]:
                named = [(self.source.name(ours), self.target.name(theirs)) for ours, theirs in steps]
                reasons = self._known_reasons(source, target) or [parts_reason(named)]
                candidates.append(Candidate(self.task.target.term(target), score, reasons))
            yield candidates

    def _known_reasons(self, source: Term, target: int) -> list[Message]:
        accepted = [accepted_reason() for entry in self.verdicts.accepted.of(source) if entry.unit == target]
        listed = [listed_reason(entry.origin) for entry in self.task.listed.of(source) if entry.unit == target]
        return accepted[:1] + listed[-1:]

    def translate(self, term: Term) -> list[tuple[float, int, tuple[Link, ...]]]:
        """Score, target unit and pairs of parts, best first. Scores favour few parts, then frequent targets."""
        frequency = self.task.target.frequency
        found = []
        for bag, (strength, steps) in self._routes(term).items():
            for target in self.attested.get(bag, ()):
                found.append((strength * (1 - 1 / (2 + math.log(frequency[target]))), target, steps))
        return sorted(found, key=lambda result: (-result[0], result[1]))

    def _routes(self, term: Term) -> dict[Bag, Route]:
        """The strongest way to each bag of target atoms that translates the whole term."""
        size = len(self.source.term_atoms(term))
        routes: list[dict[Bag, Route]] = [{(): (1.0, ())}, *({} for _ in range(size))]
        # Extending every route that ends where a segment starts tries every bracketing.
        for part, start, end in sorted(self.source.segments(term), key=lambda segment: segment[1]):
            translations, weights = row_of(self.bridge, part)
            for translation, weight in zip(translations.tolist(), weights.tolist(), strict=True):
                atoms = self.target.atoms(translation)
                for bag, (strength, steps) in routes[start].items():
                    grown = tuple(sorted(bag + atoms))
                    route = (strength * weight * (0.9 if steps else 1), (*steps, (part, translation)))
                    if grown in self.promising and route > routes[end].get(grown, (0, ())):
                        routes[end][grown] = route
        if term.unit is None:  # and so no part, though a dictionary may list it whole
            for entry in self.task.listed.of(term) + self.verdicts.accepted.of(term):
                if entry.unit is not None:
                    routes[size][tuple(sorted(self.target.atoms(entry.unit)))] = (
                        1.0,
                        ((self.source.part_of(term), entry.unit),),
                    )
        return routes[size]

    def new_links(self) -> set[Link]:
        """The best translation of each repeated complex term or compound that no dictionary has."""
        index = self.task.source
        known = {source for source, _ in self.known}
        links: set[Link] = set()
        for unit in np.flatnonzero(index.frequency > 1).tolist():
            if unit not in known and len(index.pieces[unit]) > 1:
                links.update((unit, target) for _, target, _ in self.translate(index.term(unit))[:1])
        return links
