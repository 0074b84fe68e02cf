"""The meaning of the words around each term, for the encoder. Unlike `context`, it needs no dictionary."""

import numpy as np
from scipy import sparse

from extraction.alignment.combined.candidates import CandidatePairs
from extraction.alignment.combined.features import FOR, Feature, Values
from extraction.alignment.combined.precompute import main_terms, precomputed
from extraction.alignment.combined.signals.base import Signal
from extraction.alignment.combined.signals.context import contexts_of
from extraction.alignment.task import Task
from extraction.similarity import inverse
from extraction.values import Floats, Integers, once

_SAMPLE = 1000


def _unit_length(vectors: Floats) -> Floats:
    return vectors * inverse(np.linalg.norm(vectors, axis=1, keepdims=True))


class _Side:
    """Turns context vectors into encodings. What all contexts have in common is taken out."""

    def __init__(self, words: Integers, encodings: Floats, sample: sparse.csr_array) -> None:
        self.words = words
        self.encodings = encodings - encodings.sum(axis=0) / max(len(words), 1)
        self.usual = self._sums(sample).sum(axis=0) / max(sample.shape[0], 1)

    def _sums(self, contexts: sparse.csr_array) -> Floats:
        return _unit_length(contexts[:, self.words] @ self.encodings)

    def __call__(self, contexts: sparse.csr_array) -> Floats:
        sums = self._sums(contexts)
        return _unit_length(sums - self.usual * sums.any(axis=1, keepdims=True))


@once
def _source_side(task: Task) -> _Side:
    words = main_terms(task.source)[0]
    sample = precomputed(task).source_contexts.vectors(task.source.terms(words[:: 1 + len(words) // _SAMPLE])).log1p()
    return _Side(words, task.encode([task.source.texts[word] for word in words]), sample)


@once
def _target_side(task: Task) -> _Side:
    is_word = task.target.length[task.pool] == 1
    sample = precomputed(task).pool_contexts[:: 1 + len(task.pool) // _SAMPLE]
    return _Side(task.pool[is_word], task.pool_encodings[is_word], sample)


@once
def _of_pool(task: Task) -> Floats:
    return _target_side(task)(precomputed(task).pool_contexts)


class Surroundings(Signal):
    surroundings = Feature(FOR)

    @staticmethod
    def applies_to(task: Task) -> bool:
        return task.encoder is not None

    def measure(self, pairs: CandidatePairs) -> Values:
        ours = _source_side(self.task)(precomputed(self.task).source_contexts.vectors(self.sources).log1p())
        of_pool = _of_pool(self.task)
        cosines = np.zeros(len(pairs), np.float32)
        in_pool = np.where(pairs.is_outside, 0, pairs.column)
        for row, places in enumerate(pairs.by_source):
            cosines[places] = of_pool[in_pool[places]] @ ours[row]
        cosines[pairs.is_outside] = 0
        rare = np.flatnonzero(pairs.is_outside & pairs.is_attested)
        if len(rare):
            columns, place = np.unique(pairs.column[rare], return_inverse=True)
            theirs = _target_side(self.task)(contexts_of(pairs, columns))
            cosines[rare] = np.einsum("ij,ij->i", ours[pairs.row[rare]], theirs[place])
        return {self.surroundings: cosines}
