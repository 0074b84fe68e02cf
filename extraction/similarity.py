"""Comparing sparse, non-negative row vectors a block at a time."""

from collections.abc import Iterable, Iterator

import numpy as np
from scipy import sparse

from extraction.values import Floats, Integers

_BLOCK_BYTES = 16 << 20  # of one dense array of scores
_GROUP = 16
_DENSE, _MOST_DENSE = 0.02, 400  # the share of vectors that makes a dimension common, and how many may be


def blocks(rows: int, columns: int) -> Iterator[slice]:
    """Ranges of rows, each as long as the memory budget allows for scores of this many columns."""
    size = max(1, _BLOCK_BYTES // (4 * max(columns, 1)))
    return (slice(start, min(start + size, rows)) for start in range(0, rows, size))


def best_columns(scores: Floats, count: int) -> Integers:
    """Shape (rows, count): each row's highest columns, best first."""
    count = min(count, scores.shape[1])
    if count == 0:
        return np.zeros((len(scores), 0), np.int64)
    groups = scores.shape[1] // _GROUP
    if groups > 4 * count:
        # The best columns are in the groups with the best maxima, and maxima are far quicker than a partition.
        maxima = scores[:, : groups * _GROUP].reshape(len(scores), _GROUP, groups).max(axis=1)
        members = best_columns(maxima, count)[:, None, :] + groups * np.arange(_GROUP)[:, None]
        rest = np.tile(np.arange(groups * _GROUP, scores.shape[1]), (len(scores), 1))
        likely = np.hstack([members.reshape(len(scores), _GROUP * count), rest])
        chosen = np.take_along_axis(likely, _partition(np.take_along_axis(scores, likely, 1), count), 1)
    else:
        chosen = _partition(scores, count)
    chosen = np.sort(chosen, axis=1)
    order = np.argsort(-np.take_along_axis(scores, chosen, 1), axis=1, kind="stable")
    return np.take_along_axis(chosen, order, 1)


def _partition(scores: Floats, count: int) -> Integers:
    return np.argpartition(-scores, count - 1, axis=1)[:, :count]


def keep_best(scores: Floats, count: int) -> sparse.csr_array:
    """Each row's `count` highest positive scores."""
    columns = best_columns(scores, count)
    values = np.maximum(np.take_along_axis(scores, columns, 1), 0)
    ends = np.arange(len(scores) + 1) * columns.shape[1]
    kept = sparse.csr_array((values.ravel(), columns.ravel(), ends), shape=scores.shape)
    kept.eliminate_zeros()
    return kept


def ones(places: Iterable[tuple[int, int]], shape: tuple[int, int]) -> sparse.csr_array:
    """A matrix with a 1 at each (row, column)."""
    rows, columns = np.array(sorted(set(places)), np.int32).reshape(-1, 2).T
    return sparse.csr_array((np.ones(len(rows), np.float32), (rows, columns)), shape=shape)


def scale_rows(matrix: sparse.csr_array, factors: Floats) -> sparse.csr_array:
    """The matrix with each row multiplied by its factor."""
    data = matrix.data * np.repeat(factors, np.diff(matrix.indptr)).astype(np.float32)
    return sparse.csr_array((data, matrix.indices, matrix.indptr), shape=matrix.shape)


def inverse(values: Floats) -> Floats:
    """1 / x, and 0 for 0."""
    return np.divide(1, values, out=np.zeros(values.shape, np.float32), where=values != 0)


def row_shares(matrix: sparse.csr_array) -> sparse.csr_array:
    """Each row scaled to a sum of 1."""
    return scale_rows(matrix, inverse(matrix.sum(axis=1)))


def unit_rows(matrix: sparse.csr_array) -> sparse.csr_array:
    """Each row scaled to a length of 1."""
    return scale_rows(matrix, inverse(np.sqrt(matrix.power(2).sum(axis=1))))


def unit_length(vectors: Floats) -> Floats:
    """Each row of a dense array scaled to a length of 1. A row of zeros stays so."""
    return vectors * inverse(np.linalg.norm(vectors, axis=1, keepdims=True))


def row_of(matrix: sparse.csr_array, row: int) -> tuple[Integers, Floats]:
    """Columns and values, without the cost of a slice."""
    start, end = matrix.indptr[row], matrix.indptr[row + 1]
    return matrix.indices[start:end], matrix.data[start:end]


class Comparer:
    """Similarities to a fixed set of vectors, by "cosine" or weighted "jaccard".

    Comparer(targets, "cosine")(queries) has shape (queries, targets).
    """

    def __init__(self, targets: sparse.csr_array, measure: str) -> None:
        self.measure = measure
        self.sums = targets.sum(axis=1)
        self.by_dimension = (unit_rows(targets) if measure == "cosine" else targets).T.tocsr()
        if measure == "cosine":
            # Most of the work is in the few dimensions that many targets have, where dense products are far quicker.
            users = np.diff(self.by_dimension.indptr)
            commonest = np.argsort(-users, kind="stable")[:_MOST_DENSE]
            self.common = commonest[users[commonest] > _DENSE * len(self.sums)]
            self.of_common = self.by_dimension[self.common].toarray()
            self.by_dimension.data[np.repeat(np.isin(np.arange(len(users)), self.common), users)] = 0
            self.by_dimension.eliminate_zeros()

    def __call__(self, queries: sparse.csr_array) -> Floats:
        if self.measure == "cosine":
            queries = unit_rows(queries)
            cosines = queries[:, self.common].toarray() @ self.of_common
            cosines += (queries @ self.by_dimension).toarray()
            return cosines.astype(np.float32, copy=False)
        minima = np.zeros((queries.shape[0], len(self.sums)), np.float32)
        for row in range(len(minima)):
            dimensions, weights = row_of(queries, row)
            shared = self.by_dimension[dimensions]
            lesser = np.minimum(shared.data, np.repeat(weights, np.diff(shared.indptr)))
            minima[row] = np.bincount(shared.indices, lesser, len(self.sums))
        # The sum of maxima is both sums less the sum of minima.
        return minima * inverse(queries.sum(axis=1)[:, None] + self.sums - minima)

    def nearest(self, queries: sparse.csr_array, count: int) -> sparse.csr_array:
        """The similarities, reduced to each query's `count` best."""
        parts = [keep_best(self(queries[rows]), count) for rows in blocks(queries.shape[0], len(self.sums))]
        return sparse.vstack(parts, format="csr") if parts else sparse.csr_array((0, len(self.sums)))
