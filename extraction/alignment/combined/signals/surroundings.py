"""The meaning of the words around each term, for the encoder. Unlike `context`, it needs no dictionary."""

import numpy as np
from scipy import sparse

from extraction.alignment.combined.candidates import CandidatePairs
from extraction.alignment.combined.features import FOR, Feature, Values
from extraction.alignment.combined.precompute import main_terms, precomputed
from extraction.alignment.combined.signals.base import Signal
from extraction.alignment.combined.signals.context import contexts_of
from extraction.alignment.task import Task
from extraction.similarity import unit_length
from extraction.values import Floats, Integers, once

_SAMPLE = 1000


class _Encoding:
    """Turns context vectors into encodings. What all contexts have in common is taken out."""

    def __init__(self, words: Integers, encodings: Floats, sample: sparse.csr_array) -> None:
        self.words = words
        self.encodings = encodings - encodings.sum(axis=0) / max(len(words), 1)
        self.usual = self._sums(sample).sum(axis=0) / max(sample.shape[0], 1)

    def _sums(self, contexts: sparse.csr_array) -> Floats:
        return unit_length(contexts[:, self.words] @ self.encodings)

    def __call__(self, contexts: sparse.csr_array) -> Floats:
        sums = self._sums(contexts)
        return unit_length(sums - self.usual * sums.any(axis=1, keepdims=True))


class _Sides:
    """Both sides of a task, and the encodings of the pool's contexts."""

    def __init__(self, task: Task) -> None:
        known, source, target = precomputed(task), task.source, task.target
        ours, theirs = main_terms(source)[0], task.pool[target.length[task.pool] == 1]
        our_sample = known.source_contexts.vectors(source.terms(ours[:: 1 + len(ours) // _SAMPLE])).log1p()
        their_sample = known.pool_contexts[:: 1 + len(task.pool) // _SAMPLE]
        self.source = _Encoding(ours, known.word_space.of_sources([source.texts[word] for word in ours]), our_sample)
        self.target = _Encoding(
            theirs, known.word_space.of_targets([target.texts[word] for word in theirs]), their_sample
        )
        self.pool = self.target(known.pool_contexts)


@once
def _sides(task: Task) -> _Sides:
    return _Sides(task)


class Surroundings(Signal):
    """Compares the meanings of the words around two terms."""

    surroundings = Feature(FOR)

    @staticmethod
    def applies_to(task: Task) -> bool:
        return task.encoder is not None

    def measure(self, pairs: CandidatePairs) -> Values:
        ours = _sides(self.task).source(precomputed(self.task).source_contexts.vectors(self.sources).log1p())
        of_pool = _sides(self.task).pool
        cosines = np.zeros(len(pairs), np.float32)
        in_pool = np.where(pairs.is_outside, 0, pairs.column)
        for row, places in enumerate(pairs.by_source):
            cosines[places] = of_pool[in_pool[places]] @ ours[row]
        cosines[pairs.is_outside] = 0
        rare = np.flatnonzero(pairs.is_outside & pairs.is_attested)
        if len(rare):
            columns, place = np.unique(pairs.column[rare], return_inverse=True)
            theirs = _sides(self.task).target(contexts_of(pairs, columns))
            cosines[rare] = np.einsum("ij,ij->i", ours[pairs.row[rare]], theirs[place])
        return {self.surroundings: cosines * pairs.evidence}
