"""The meaning of a term as a whole. It finds what does not translate word for word, as compounds often do not."""

from collections.abc import Sequence

import numpy as np

from extraction.alignment.combined.candidates import CandidatePairs
from extraction.alignment.combined.features import FOR, Feature, Values
from extraction.alignment.combined.glossary import Glossary
from extraction.alignment.combined.model import Model
from extraction.alignment.combined.precompute import main_terms
from extraction.alignment.combined.shared_space import Crowding, SharedSpace
from extraction.alignment.combined.signals.base import Search, Signal
from extraction.alignment.task import Task
from extraction.store import Record, cached, name_for
from extraction.terms.term import Term
from extraction.values import Floats, once

_SAMPLE = 4000  # terms of each side
_HUB_SHARE = 0.5  # of a target's usual similarity, which is taken off
_UNRELATED = 0.2


class _Terms:
    """The space of whole terms' vectors, with the pool in it."""

    def __init__(self, task: Task) -> None:
        assert task.encoder
        self._task = task
        main = np.concatenate(main_terms(task.source))
        sample = task.encode([task.source.texts[unit] for unit in main[:: 1 + len(main) // _SAMPLE].tolist()])

        def fit() -> Record:
            return vars(SharedSpace.fitted_to(sample, task.pool_encodings[:: 1 + len(task.pool) // _SAMPLE]))

        name = name_for("models", "whole terms", task.source.name, task.target.name, task.encoder.fingerprint)
        self._space = SharedSpace(**cached(task.store, name, fit))
        self._sample = self._space.of_sources(sample)
        self.pool = self.of_targets(task.pool_terms)

    def of_sources(self, terms: Sequence[Term]) -> Floats:
        """One row for each term. Its last column is 1, and so picks up a target's."""
        vectors = self._space.of_sources(self._task.encode([term.text for term in terms]))
        return np.hstack([vectors, np.ones((len(terms), 1), np.float32)])

    def of_targets(self, terms: Sequence[Term]) -> Floats:
        """One row for each term. Its last column takes off what the term has in common with any source term."""
        vectors = self._space.of_targets(self._task.encode([term.text for term in terms]))
        usual = _UNRELATED + _HUB_SHARE * Crowding.of(self._sample, vectors).usual
        return np.hstack([vectors, -usual[:, None]])


@once
def _terms(task: Task) -> _Terms:
    return _Terms(task)


class Meaning(Signal):
    """Compares two whole terms, if the corpus has the candidate. A built one means what its words do."""

    meaning = Feature(FOR)
    meaning_of_parts = Feature(FOR)  # for a term of several parts, which the encoder reads better than a word

    def __init__(self, model: Model, sources: Sequence[Term], glossary: Glossary) -> None:
        super().__init__(model, sources, glossary)
        self.terms = _terms(self.task)
        self.vectors = self.terms.of_sources(sources)
        self.has_parts = np.array([len(term.pieces) > 1 for term in sources], np.float32)

    @staticmethod
    def applies_to(task: Task) -> bool:
        return task.encoder is not None

    def search(self, rows: slice) -> Search:
        closeness = np.maximum(self.vectors[rows] @ self.terms.pool.T, 0)
        slope = self.model.weights[self.meaning] + self.model.weights[self.meaning_of_parts] * self.has_parts[rows]
        return Search(slope[:, None] * closeness, {self.meaning: closeness})

    def measure(self, pairs: CandidatePairs) -> Values:
        closeness = pairs.searched[self.meaning].copy()
        rare = np.flatnonzero(pairs.is_outside & pairs.is_attested)
        theirs = self.terms.of_targets([pairs.targets[column] for column in pairs.column[rare].tolist()])
        closeness[rare] = np.maximum(np.einsum("ij,ij->i", self.vectors[pairs.row[rare]], theirs), 0)
        return {self.meaning: closeness, self.meaning_of_parts: closeness * self.has_parts[pairs.row]}
