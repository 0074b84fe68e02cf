"""What the combined method needs before it is trained. Each step is stored, and may be done by another worker."""

from collections.abc import Callable
from functools import cached_property, partial

import numpy as np
from scipy import sparse

from extraction.alignment.cognate import Cognate
from extraction.alignment.combined.coverage import Segments
from extraction.alignment.combined.respelling import Respeller
from extraction.alignment.combined.word_space import WordSpace
from extraction.alignment.contexts import Contexts
from extraction.alignment.pairs import Link
from extraction.alignment.parts import OUTSIDE
from extraction.alignment.task import Task
from extraction.store import Record, cached, name_for
from extraction.terms import word_vectors
from extraction.terms.index import TermIndex
from extraction.values import Integers, once

_MOST_WORDS = 3500
_MOST_PHRASES = 1500
_WINDOW = 3


def main_terms(source: TermIndex) -> tuple[Integers, Integers]:
    """The units of the words and of the phrases that are translated first, so that every term can lean on them."""
    use = source.incidence(source.pieces).T @ source.frequency + source.frequency
    words = np.flatnonzero(source.length == 1)
    merit = use[words] * (0.1 + source.termhood[words])
    words = words[np.argsort(-merit, kind="stable")[:_MOST_WORDS]]
    ranked = source.ranked()
    phrases = ranked[source.length[ranked] > 1][:_MOST_PHRASES]
    return np.sort(words), np.sort(phrases)


class Precomputed:
    """The values that follow from a task alone. None depends on its sentence pairs."""

    def __init__(self, task: Task) -> None:
        self._task = task

    @cached_property
    def source_contexts(self) -> Contexts:
        """The source terms' contexts. They are only damped once they have been carried across."""
        return self._contexts(self._task.source, damp=False)

    @cached_property
    def target_contexts(self) -> Contexts:
        """The target terms' contexts, damped."""
        return self._contexts(self._task.target, damp=True)

    @property
    def pool_contexts(self) -> sparse.csr_array:
        """The context vectors of the pool: shape (pool, target units)."""
        return self._pool["vectors"]

    @cached_property
    def pool_segments(self) -> Segments:
        """The parts of the pool's terms."""
        return Segments(**{name: array for name, array in self._pool.items() if name != "vectors"})

    @cached_property
    def pool_shares(self) -> sparse.csr_array:
        """How much of each term of the pool each part covers: shape (target parts, pool)."""
        return self.pool_segments.shares(self._task.target_parts.size + OUTSIDE).T.tocsr()

    @cached_property
    def cognates(self) -> frozenset[Link]:
        """The pairs of words that are all but spelled the same."""
        task = self._task
        name = name_for("models", "cognates", task.source.name, task.target.name)
        record = cached(task.store, name, lambda: {"links": sorted(Cognate(task).close_links())})
        return frozenset((source, target) for source, target in record["links"])

    @cached_property
    def respeller(self) -> Respeller:
        """What rewrites a source word in the target language's spelling."""
        return Respeller(self._task, self.cognates)

    @cached_property
    def word_space(self) -> WordSpace:
        """The words' meanings. Only for a task with an encoder."""
        return WordSpace(self._task)

    def _contexts(self, index: TermIndex, damp: bool) -> Contexts:
        def count() -> Record:
            return Contexts(index, "log-likelihood", _WINDOW, damp=damp).to_record()

        name = name_for("models", "contexts", index.name, damp)
        return Contexts.from_record(index, cached(self._task.store, name, count))

    @cached_property
    def _pool(self) -> Record:
        task = self._task

        def describe() -> Record:
            vectors = self.target_contexts.vectors(task.pool_terms)
            return {"vectors": vectors, **vars(Segments.of(task.target_parts, task.pool_terms, whole=True))}

        return cached(task.store, name_for("models", "pool", task.target.name), describe)


@once
def precomputed(task: Task) -> Precomputed:
    """The task's one `Precomputed`. A task serves every method, and so does not name it."""
    return Precomputed(task)


def _encode_passages(side: int, part: int, task: Task) -> None:
    if task.encoder and task.encodings:
        word_vectors.encoded_passages((task.source, task.target)[side], task.encodings, task.store, part)


STEPS: dict[str, Callable[[Task], object]] = {
    **{
        f"passages {side} {part}": partial(_encode_passages, side, part)
        for side in (0, 1)
        for part in range(word_vectors.PARTS)
    },
    "spellings": lambda task: precomputed(task).respeller,
    "pool": lambda task: precomputed(task).pool_segments,
    "contexts": lambda task: precomputed(task).source_contexts,
}
