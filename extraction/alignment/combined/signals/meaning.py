"""Closeness in meaning, for a multilingual encoder that was pretrained on general text."""

from collections.abc import Sequence

import numpy as np

from extraction.alignment.combined.candidates import CandidatePairs
from extraction.alignment.combined.glossary import Glossary
from extraction.alignment.combined.model import Model
from extraction.alignment.combined.signals.base import Search, Signal, Values
from extraction.alignment.combined.weight import Weight
from extraction.alignment.encoder import encode, meaning_reason, pool_encodings, uses_encoder
from extraction.messages import Message
from extraction.similarity import inverse
from extraction.terms.index import units_of
from extraction.terms.term import Term
from extraction.values import Floats, Integers, once

_RELATED = 0.4  # the cosine from which an accepted pair has a say
_PULL = 0.7
_WORTH_SHOWING = 0.55


def shifted(vectors: Floats, examples: Floats, offsets: Floats, allowed: np.ndarray) -> Floats:
    """Moves each unit vector by the offsets of the examples near it. `allowed` has shape (vectors, examples)."""
    say = np.maximum(vectors @ examples.T - _RELATED, 0) / (1 - _RELATED) * allowed
    moved = vectors + _PULL * (say @ offsets) / np.maximum(say.sum(axis=1, keepdims=True), 1)
    return moved * inverse(np.linalg.norm(moved, axis=1, keepdims=True))


@once
def _analogies(model: Model) -> tuple[Integers, Floats, Floats]:
    """For each accepted pair: its source unit, that unit's vector, and the way from there to its target's."""
    task = model.task
    links = sorted(link for link in model.verdicts.accepted_links if task.column[link[1]] >= 0)
    sources, targets = np.array(links, np.int64).reshape(-1, 2).T
    examples = encode([task.source.texts[unit] for unit in sources], task.store)
    return sources, examples, pool_encodings(task)[task.column[targets]] - examples


class Meaning(Signal):
    """If "pale" was accepted as "blade", "pale d'éolienne" first moves as far as from "pale" to "blade"."""

    weights = {"meaning": Weight(9.0, 0.0)}
    order = 50
    applies_to = staticmethod(uses_encoder)

    def __init__(self, model: Model, sources: Sequence[Term], glossary: Glossary) -> None:
        super().__init__(model, sources, glossary)
        self.pool = pool_encodings(self.task)
        self.vectors = encode([term.text for term in sources], self.task.store)
        accepted, examples, offsets = _analogies(model)
        if len(accepted):
            self.vectors = shifted(self.vectors, examples, offsets, units_of(sources)[:, None] != accepted)

    def search(self, rows: slice) -> Search:
        cosines = self.vectors[rows] @ self.pool.T
        return Search(self.model.weights["meaning"] * cosines, {"meaning": cosines})

    def measure(self, pairs: CandidatePairs) -> Values:
        cosines = pairs.searched["meaning"].copy()
        places = np.flatnonzero(pairs.is_outside)
        outside = encode([term.text for term in pairs.outside], self.task.store)
        theirs = outside[pairs.column[places] - len(self.pool)]
        cosines[places] = np.einsum("ij,ij->i", self.vectors[pairs.row[places]], theirs)
        return {"meaning": cosines}

    def explain(self, pairs: CandidatePairs, values: Values) -> Sequence[Message | None]:
        return [meaning_reason(cosine) if cosine >= _WORTH_SHOWING else None for cosine in values["meaning"].tolist()]
