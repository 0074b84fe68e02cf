"""Accepted pairs show where the encoder should look for terms that are like theirs."""

from collections.abc import Iterable

import numpy as np

from extraction.alignment.encoder import Encoder
from extraction.alignment.similarity import inverse
from extraction.alignment.task import Link
from extraction.terms.index import Floats
from extraction.tokens import Integers

_RELATED = 0.4  # the cosine from which a pair has a say
_PULL = 0.7


def shifted(vectors: Floats, examples: Floats, offsets: Floats, allowed: np.ndarray) -> Floats:
    """Moves each unit vector by the offsets of the examples near it. `allowed` has shape (vectors, examples)."""
    say = np.maximum(vectors @ examples.T - _RELATED, 0) / (1 - _RELATED) * allowed
    moved = vectors + _PULL * (say @ offsets) / np.maximum(say.sum(axis=1, keepdims=True), 1)
    return moved * inverse(np.linalg.norm(moved, axis=1, keepdims=True))


class AnalogyEncoder(Encoder):
    """If "pale" was accepted as "blade", "pale d'éolienne" moves as far as from "pale" to "blade"."""

    followed: Integers = np.empty(0, np.int64)

    def follow(self, pairs: Iterable[Link]) -> None:
        column = self.task.column
        self.followed, targets = np.array(sorted(p for p in pairs if column[p[1]] >= 0), np.int64).reshape(-1, 2).T
        self.examples = self.vectors(self.followed)
        self.offsets = self.targets[column[targets]] - self.examples

    def scores(self, sources: Integers) -> Floats:
        if not len(self.followed):
            return super().scores(sources)
        is_another = sources[:, None] != self.followed
        return shifted(self.vectors(sources), self.examples, self.offsets, is_another) @ self.targets.T
