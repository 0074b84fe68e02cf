"""Translate the parts, combine them in any order, and keep what the target corpus attests."""

import math
from collections.abc import Iterator
from itertools import combinations

import numpy as np

from extraction.alignment.method import Candidate, Method
from extraction.alignment.parts import Parts, bridge
from extraction.alignment.similarity import row_of
from extraction.alignment.task import Link, Task
from extraction.messages import Message
from extraction.tokens import Integers

Bag = tuple[int, ...]  # atoms, sorted, so that order does not matter
Route = tuple[float, tuple[Link, ...]]  # the strength of a translation, and its pairs of parts


def parts_reason(source: Parts, target: Parts, pairs: tuple[Link, ...]) -> Message:
    steps = ", ".join(f"{source.name(one)} → {target.name(other)}" for one, other in pairs)
    return Message("Its parts translate: {steps}", steps=steps)


def known_reasons(task: Task, link: Link) -> list[Message]:
    reasons = [Message("Accepted in this project")] if link in task.accepted else []
    return reasons + ([Message("Listed in {dictionary}", dictionary=task.listed[link])] if link in task.listed else [])


class Compositional(Method):
    def __init__(self, task: Task) -> None:
        super().__init__(task)
        self.source, self.target = Parts(task.source), Parts(task.target)
        self.bridge = bridge(self.source, self.target, task.matrix(task.known))
        self.attested: dict[Bag, list[int]] = {}
        for unit in task.pool.tolist():
            self.attested.setdefault(tuple(sorted(self.target.atoms(unit))), []).append(unit)
        # A partial translation is dropped as soon as no target term holds it.
        self.promising = {
            part for bag in self.attested for size in range(len(bag)) for part in combinations(bag, size + 1)
        }

    def rank(self, sources: Integers) -> Iterator[list[Candidate]]:
        for source in sources.tolist():
            yield [
                self.candidate(
                    target,
                    score,
                    known_reasons(self.task, (source, target)) or [parts_reason(self.source, self.target, pairs)],
                )
                for score, target, pairs in self.translate(source)[: self.task.options.top]
            ]

    def translate(self, unit: int) -> list[tuple[float, int, tuple[Link, ...]]]:
        """Score, target and pairs of parts, best first. Scores favour few parts, then frequent targets."""
        size = len(self.source.atoms(unit))
        routes: list[dict[Bag, Route]] = [{(): (1.0, ())}, *({} for _ in range(size))]
        # Extending every route that ends where a segment starts tries every bracketing.
        for part, start, end in sorted(self.source.segments(unit), key=lambda segment: segment[1]):
            translations, weights = row_of(self.bridge, part)
            for translation, weight in zip(translations.tolist(), weights.tolist(), strict=True):
                atoms = self.target.atoms(translation)
                for bag, (strength, pairs) in routes[start].items():
                    grown = tuple(sorted(bag + atoms))
                    route = (strength * weight * (0.9 if pairs else 1), (*pairs, (part, translation)))
                    if grown in self.promising and route > routes[end].get(grown, (0, ())):
                        routes[end][grown] = route
        frequency = self.task.target.frequency
        found = [
            (strength * (1 - 1 / (2 + math.log(frequency[target]))), target, pairs)
            for bag, (strength, pairs) in routes[size].items()
            for target in self.attested.get(bag, ())
        ]
        return sorted(found, key=lambda result: (-result[0], result[1]))

    def new_links(self) -> set[Link]:
        """The best translation of each repeated complex term or compound that no dictionary has."""
        index = self.task.source
        known = {source for source, _ in self.task.known}
        units = (unit for unit in np.flatnonzero(index.frequency > 1).tolist() if unit not in known)
        return {
            (unit, found[0][1]) for unit in units if len(index.pieces[unit]) > 1 and (found := self.translate(unit))
        }
