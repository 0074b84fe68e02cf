"""The combined method: lessons from the corpora, adjusted by the reviewer's decisions."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from scipy import sparse

from extraction.alignment.combined import model
from extraction.alignment.combined.explanation import explain
from extraction.alignment.combined.learning import Lessons, implied_links, learn, rivals, values_at
from extraction.alignment.combined.signals import Shortlist, Signals
from extraction.alignment.combined.weights import LISTED, WITH_ENCODER, WITHOUT_ENCODER
from extraction.alignment.method import Candidate, Method
from extraction.alignment.similarity import scale_rows
from extraction.alignment.task import Task
from extraction.store import cached, name_for
from extraction.tokens import Integers

_BATCH = 1000
_MOST_DECIDED_EXAMPLES = 300
_STIFFNESS = 200.0  # a few dozen decisions say little about twenty weights
# These variants say the same as their base term. The others narrow it, and leave it a place of its own.
_SYNONYMOUS = ("permutation", "relational adjective", "acronym")


class Combined(Method):
    def __init__(self, task: Task, weights: model.Weights | None = None) -> None:
        super().__init__(task)
        self.signals = signals = Signals(task)
        start = weights or (WITH_ENCODER if signals.encoder else WITHOUT_ENCODER)
        name = name_for("lessons", task.fingerprint, start)
        lessons = Lessons(**cached(task.store, name, lambda: vars(learn(signals, start))))
        signals.hubs = dict(zip(lessons.hub_names, lessons.hubs, strict=True))
        for matrix in (lessons.chances, lessons.table):  # phrases may have been asked for since
            matrix.resize((len(task.source), len(task.target)))
        self.lessons, self.listed = lessons, task.matrix(task.listed)
        self.heed()

    def heed(self) -> bool:
        task, lessons = self.task, self.lessons
        self.weights, self.chances = lessons.weights, lessons.chances
        self.accepted, self.rejected = task.matrix(task.accepted), task.matrix(task.rejected)
        self.forced = (self.listed + self.accepted + self.rejected)[:, task.pool]
        self.signals.carry_contexts_by(({(s, t) for s, t in lessons.links.tolist()} | task.accepted) - task.rejected)
        self.signals.compose_by(lessons.table)
        if self.signals.encoder:
            self.signals.encoder.follow(task.accepted)
        if task.accepted or task.rejected:
            self._learn_from_decisions(lessons.table)
        return True

    def _learn_from_decisions(self, table: sparse.csr_array) -> None:
        task = self.task

        def corrected(guesses: sparse.csr_array, settled: sparse.csr_array) -> sparse.csr_array:
            guesses = guesses.maximum(settled)
            return guesses - guesses.multiply(self.rejected)

        # No signal of a term depends on its own decisions, so each accepted pair is a fair example.
        decided = np.array(sorted({s for s, t in task.accepted if task.column[t] >= 0})[:_MOST_DECIDED_EXAMPLES])
        if len(decided):
            shortlist = self.shortlist(decided)
            offset = LISTED * values_at(self.listed, shortlist)
            right = values_at(self.accepted, shortlist) > 0
            self.weights = model.fit(shortlist.signals, right, self.weights, _STIFFNESS, offset)
        implied = task.matrix(implied_links(self.signals, task.accepted, confirmed=True))
        self.signals.compose_by(corrected(table, self.accepted.maximum(0.9 * implied)))
        # A settled term lets go of its other guesses. Its translation may still serve a synonym.
        doubted = scale_rows(self.chances, np.where(self.accepted.sum(axis=1) > 0, 0.3, 1))
        self.chances = corrected(doubted, 0.7 * self.accepted)

    def shortlist(self, sources: Integers) -> Shortlist:
        shortlist = self.signals.shortlist(sources, self.weights, self.forced)
        shortlist.signals["rival"] = rivals(self.chances, shortlist)
        return shortlist

    def rank(self, sources: Integers) -> Iterator[list[Candidate]]:
        for start in range(0, len(sources), _BATCH):
            shortlist = self.shortlist(sources[start : start + _BATCH])
            log_odds = model.scores(shortlist.signals, self.weights) + LISTED * values_at(self.listed, shortlist)
            accepted, rejected = (values_at(verdict, shortlist) > 0 for verdict in (self.accepted, self.rejected))
            confidence = np.where(accepted, 1, model.chances(np.where(rejected, -np.inf, log_odds)))
            order = np.argsort(-log_odds - 1000 * accepted, axis=1, kind="stable")
            places = [
                sorted(self._one_of_each_family(targets, best_first, decided), key=is_rejected.__getitem__)
                for targets, best_first, decided, is_rejected in zip(
                    shortlist.targets.tolist(), order.tolist(), accepted | rejected, rejected.tolist(), strict=True
                )
            ]
            texts = self.task.target.texts
            for row, reasons in enumerate(explain(self.signals, shortlist, places)):
                units, sure = shortlist.targets[row, places[row]].tolist(), confidence[row, places[row]].tolist()
                yield [
                    Candidate(texts[unit], unit, chance, why, chance)
                    for unit, chance, why in zip(units, sure, reasons, strict=True)
                ]

    @cached_property
    def _bases(self) -> dict[int, tuple[int, str]]:
        return {variant: (base, kind) for variant, base, kind in self.task.target.variants}

    def _one_of_each_family(self, targets: list[int], best_first: list[int], decided: np.ndarray) -> list[int]:
        """Places on the shortlist, without the variants of a term that is already there."""
        places: list[int] = []
        families: set[int] = set()
        meanings: set[int] = set()
        for place in best_first:
            base, kind = self._bases.get(targets[place], (targets[place], ""))
            means_base = not kind or kind in _SYNONYMOUS
            if decided[place] or base not in (meanings if means_base else families):
                places.append(place)
                if len(places) == self.task.options.top:
                    break
                families.add(base)
                meanings.update([base] * means_base)
        return places
