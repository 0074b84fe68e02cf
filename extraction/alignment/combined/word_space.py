"""How alike in meaning a source word and a target word are, for the encoder."""

from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import compress

import numpy as np

from extraction.alignment.combined.shared_space import Crowding, SharedSpace
from extraction.alignment.task import Task
from extraction.store import Record, cached, name_for
from extraction.terms.word_vectors import WordVectors
from extraction.values import Floats

_SAMPLE = 4000  # words of each side
_IN_CONTEXT = 0.7  # the share of a similarity that comes from the passages, if the target word has some

Vectors = Callable[[WordVectors, Sequence[str]], Floats]


class WordSpace:
    """`of_sources(a) @ of_targets(b).T` has the words' similarities, in which about 1 is a translation.

    A vector has two halves: the word in its passages, and the word alone. Each half has its own `SharedSpace`.
    """

    def __init__(self, task: Task) -> None:
        assert task.encodings
        self._task = task
        self._sides = [WordVectors(index, task.encodings, task.store) for index in (task.source, task.target)]
        self._samples = [side.words[:: 1 + len(side.words) // _SAMPLE] for side in self._sides]
        self._in_context, self._alone = self._space(WordVectors.in_context), self._space(WordVectors.alone)

    def of_sources(self, words: Sequence[str]) -> Floats:
        """One row for each source word."""
        side = self._sides[0]
        return np.hstack(
            [self._in_context.of_sources(side.in_context(words)), self._alone.of_sources(side.alone(words))]
        )

    def of_targets(self, words: Sequence[str]) -> Floats:
        """One row for each target word. A word that the corpus lacks is compared by its second half alone."""
        side = self._sides[1]
        are_seen = side.are_seen(words)
        in_context = np.zeros((len(words), len(self._in_context.target_map)), np.float32)
        in_context[are_seen] = self._in_context.of_targets(side.in_context(list(compress(words, are_seen))))
        share = np.float32(_IN_CONTEXT) * are_seen[:, None]
        return np.hstack([share * in_context, (1 - share) * self._alone.of_targets(side.alone(words))])

    def crowding(self, targets: Floats) -> Crowding:
        """How close the source corpus's words come to each of these target vectors."""
        return Crowding.of(self._sample_vectors, targets)

    @cached_property
    def _sample_vectors(self) -> Floats:
        return self.of_sources(self._samples[0])

    def _space(self, vectors: Vectors) -> SharedSpace:
        task = self._task
        assert task.encoder

        def fit() -> Record:
            return vars(SharedSpace.fitted_to(*map(vectors, self._sides, self._samples)))

        name = name_for("models", vectors.__name__, task.source.name, task.target.name, task.encoder.fingerprint)
        return SharedSpace(**cached(task.store, name, fit))
