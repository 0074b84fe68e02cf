"""Closeness in meaning, for a multilingual encoder that was pretrained on general text."""

from collections.abc import Sequence

import numpy as np

from extraction.alignment.combined.candidates import CandidatePairs
from extraction.alignment.combined.features import FOR, Feature, Values
from extraction.alignment.combined.glossary import Glossary
from extraction.alignment.combined.model import Model
from extraction.alignment.combined.signals.base import Search, Signal
from extraction.alignment.encoder import meaning_reason
from extraction.alignment.task import Task
from extraction.messages import Message
from extraction.similarity import inverse
from extraction.terms.index import units_of
from extraction.terms.term import Term
from extraction.values import Floats, Integers, once

_RELATED = 0.4  # the cosine from which an accepted pair has an influence
_PULL = 0.7
_WORTH_SHOWING = 0.55


def shifted(vectors: Floats, examples: Floats, offsets: Floats, allowed: np.ndarray) -> Floats:
    """Moves each unit vector by the offsets of the examples near it. `allowed` has shape (vectors, examples)."""
    influence = np.maximum(vectors @ examples.T - _RELATED, 0) / (1 - _RELATED) * allowed
    moved = vectors + _PULL * (influence @ offsets) / np.maximum(influence.sum(axis=1, keepdims=True), 1)
    return moved * inverse(np.linalg.norm(moved, axis=1, keepdims=True))


@once
def _analogies(model: Model) -> tuple[Integers, Floats, Floats]:
    """For each accepted pair: its source unit, that unit's vector, and the way from there to its target's."""
    task = model.task
    links = sorted(link for link in model.verdicts.accepted_links if task.column[link[1]] >= 0)
    sources, targets = np.array(links, np.int64).reshape(-1, 2).T
    examples = task.encode([task.source.texts[unit] for unit in sources])
    return sources, examples, task.pool_encodings[task.column[targets]] - examples


class Meaning(Signal):
    """If "pale" was accepted as "blade", "pale d'éolienne" first moves as far as from "pale" to "blade"."""

    meaning = Feature(FOR)
    order = 50

    @staticmethod
    def applies_to(task: Task) -> bool:
        return task.encoder is not None

    def __init__(self, model: Model, sources: Sequence[Term], glossary: Glossary) -> None:
        super().__init__(model, sources, glossary)
        self.pool = self.task.pool_encodings
        self.vectors = self.task.encode([term.text for term in sources])
        accepted, examples, offsets = _analogies(model)
        if len(accepted):
            self.vectors = shifted(self.vectors, examples, offsets, units_of(sources)[:, None] != accepted)

    def search(self, rows: slice) -> Search:
        cosines = self.vectors[rows] @ self.pool.T
        return Search(self.model.weights[self.meaning] * cosines, {self.meaning: cosines})

    def measure(self, pairs: CandidatePairs) -> Values:
        cosines = pairs.searched[self.meaning].copy()
        places = np.flatnonzero(pairs.is_outside)
        outside = self.task.encode([term.text for term in pairs.outside])
        theirs = outside[pairs.column[places] - len(self.pool)]
        cosines[places] = np.einsum("ij,ij->i", self.vectors[pairs.row[places]], theirs)
        return {self.meaning: cosines}

    def explain(self, pairs: CandidatePairs, values: Values) -> Sequence[Message | None]:
        return [
            meaning_reason(cosine) if cosine >= _WORTH_SHOWING else None for cosine in values[self.meaning].tolist()
        ]
