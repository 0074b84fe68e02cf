"""Carry a term's context vector through the dictionary, and compare it with the target vectors."""

from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np
from scipy import sparse

from extraction.alignment.published.by_context import ContextMethod
from extraction.alignment.task import Task
from extraction.messages import Message
from extraction.similarity import Comparer, row_of, row_shares
from extraction.terms.term import Term
from extraction.values import Floats, Integers

_SHOWN = 4


def transfer_matrix(links: sparse.csr_array, target_frequency: Integers | None) -> sparse.csr_array:
    """The links, with each source word's weight shared among its translations by frequency, or equally."""
    if target_frequency is not None:
        links = links.copy()
        # A piece of compounds has no frequency of its own, yet is a dimension.
        links.data *= np.maximum(target_frequency, 1)[links.indices]
    return row_shares(links)


def only_columns(vectors: sparse.csr_array, kept: Integers) -> sparse.csr_array:
    """The vectors with every other dimension set to 0."""
    vectors = vectors.copy()
    vectors.data *= np.isin(vectors.indices, kept)
    vectors.eliminate_zeros()
    return vectors


def shared_contexts(
    task: Task, carried: sparse.csr_array, vectors: sparse.csr_array, chosen: list[list[int]]
) -> Iterable[list[list[Message]]]:
    """For each row of `carried` and each of its `chosen` rows of `vectors`: the words that weigh most in both."""
    texts = task.target.texts
    weights = np.zeros(carried.shape[1], np.float32)
    for row, targets in enumerate(chosen):
        dimensions, values = row_of(carried, row)
        weights[dimensions] = values
        explained = []
        for target in targets:
            theirs, values = row_of(vectors, target)
            both = weights[theirs] * values
            shared = both.nonzero()[0]
            heaviest = shared[both[shared].argsort()[: -_SHOWN - 1 : -1]]
            words = ", ".join([texts[word] for word in theirs[heaviest].tolist()])
            explained.append([Message("Both occur near: {words}", words=words)] if words else [])
        weights[dimensions] = 0
        yield explained


class Direct(ContextMethod):
    """Ranks the pool by the similarity of its contexts to the source term's, once those are translated."""

    @cached_property
    def transfer(self) -> sparse.csr_array:
        """The matrix that carries a context vector across."""
        by_frequency = self.task.options.transfer == "frequency"
        return transfer_matrix(self.task.matrix(self.links), self.target.frequency if by_frequency else None)

    @cached_property
    def compare(self) -> Comparer:
        """What gives the similarities of carried vectors with the pool's."""
        # Dimensions that the dictionary cannot reach would only count against the richest vectors.
        return Comparer(only_columns(self.pool_vectors, self.transfer.indices), self.task.options.similarity)

    def context_scores(self, sources: Sequence[Term]) -> Floats:
        return self.compare(self.source.vectors(sources) @ self.transfer)

    def explain(self, sources: Sequence[Term], columns: list[list[int]]) -> Iterable[list[list[Message]]]:
        return shared_contexts(self.task, self.source.vectors(sources) @ self.transfer, self.pool_vectors, columns)
