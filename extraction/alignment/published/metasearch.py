"""Hazem, Morin and Peña Saldarriaga: each nearest entry is a search engine, and their lists are fused."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from scipy import sparse

from extraction.alignment.published.interlingual import EntryMethod
from extraction.similarity import blocks, inverse, keep_best, scale_rows
from extraction.terms.term import Term
from extraction.values import Floats, Integers

_FEWEST_LISTS = 4  # the paper takes a candidate in fewer of the chosen lists for noise


def normalise_lists(lists: sparse.csr_array) -> sparse.csr_array:
    """The lists, each scaled by its best score over the best of all."""
    if not lists.nnz:
        return lists
    best = lists.max(axis=1).toarray().ravel()
    return scale_rows(lists, best / best.max())


def fuse(nearest: sparse.csr_array, lists: sparse.csr_array, theta: bool, fewest: int) -> Floats:
    """The fused score of each candidate for each source.

    `nearest` (sources, entries) marks the chosen lists; `lists` is (entries, candidates).

    A candidate must be in `fewest` of the chosen lists, or in all of them if they are fewer.
    """
    chosen, holds = (matrix.astype(bool).astype(np.float32) for matrix in (nearest, lists))
    in_nearest, count = (chosen @ holds).toarray(), chosen.sum(axis=1)[:, None]
    scores = (chosen @ lists).toarray() * inverse(lists.sum(axis=0)) * (in_nearest >= np.minimum(count, fewest))
    if theta:
        entries = lists.shape[0]
        # The paper's denominator is 0 for a candidate in every list, which only a tiny dictionary allows.
        scores *= in_nearest * (entries - (count - in_nearest)) / np.maximum(entries - holds.sum(axis=0), 1)
    return scores


class Metasearch(EntryMethod):
    """Ranks the pool by fusing the lists of the nearest dictionary entries."""

    default_neighbours = 40  # the paper has 21, with no entry masked

    @cached_property
    def lists(self) -> sparse.csr_array:
        """Shape (entries, pool): each entry's nearest candidates, with their scaled scores."""
        shape = len(self.entries), len(self.task.pool)
        lists = [keep_best(self.entry_scores(rows), self.task.options.list_size) for rows in blocks(*shape)]
        return normalise_lists(sparse.vstack(lists, format="csr")) if lists else sparse.csr_array(shape)

    def context_scores(self, sources: Sequence[Term]) -> Floats:
        return fuse(self.nearest_entries(sources), self.lists, self.task.options.theta, _FEWEST_LISTS)

    def support(self, entries: Integers, columns: Integers) -> Floats:
        """Shape (entries, columns): the score that each entry's list gives each candidate."""
        return self.lists[entries][:, columns].toarray()
