"""Reach the target side through the dictionary entries that are used most like the term."""

from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np
from scipy import sparse

from extraction.alignment.published.by_context import ContextMethod
from extraction.messages import Message
from extraction.similarity import Comparer, keep_best, ones, row_of, row_shares
from extraction.terms.index import units_of
from extraction.terms.term import Term
from extraction.values import Floats, Integers


def unions(vectors: sparse.csr_array, groups: Sequence[Sequence[int]]) -> sparse.csr_array:
    """For each group of rows, none empty, their element-wise maximum."""
    merged = sparse.csr_array((len(groups), vectors.shape[1]), dtype=np.float32)
    for place in range(max(map(len, groups), default=0)):
        rows = [row for row, group in enumerate(groups) if place < len(group)]
        picked = (np.ones(len(rows), np.float32), (rows, [groups[row][place] for row in rows]))
        merged = merged.maximum(sparse.csr_array(picked, shape=(len(groups), vectors.shape[0])) @ vectors)
    return merged


def strongest(support: Floats) -> Integers:
    """The places of the three highest positive values, for an explanation."""
    return np.argsort(-support)[: min(3, (support > 0).sum())]


class EntryMethod(ContextMethod):
    """A method that goes through the dictionary entries nearest to the source term."""

    default_neighbours = 7

    @cached_property
    def entries(self) -> dict[int, list[int]]:
        """Each source unit of the dictionary with its translations, where both have contexts."""
        entries: dict[int, list[int]] = {}
        for source, target in sorted(self.links):
            if self.source.frequency[source] > 1 and self.target.frequency[target] > 1:
                entries.setdefault(source, []).append(target)
        return entries

    @cached_property
    def headwords(self) -> Integers:
        """The source unit of each entry."""
        return np.array(list(self.entries), np.int64)

    @cached_property
    def entry_vectors(self) -> sparse.csr_array:
        """The target vector of each entry."""
        translations = sorted({target for targets in self.entries.values() for target in targets})
        row = {target: place for place, target in enumerate(translations)}
        groups = [[row[target] for target in targets] for targets in self.entries.values()]
        return unions(self.target.vectors(self.task.target.terms(translations)), groups)

    @cached_property
    def to_entries(self) -> Comparer:
        """What gives the similarities of source vectors with the headwords'."""
        return Comparer(self.source.vectors(self.task.source.terms(self.headwords)), self.task.options.similarity)

    @cached_property
    def to_pool(self) -> Comparer:
        """What gives the similarities of target vectors with the pool's."""
        return Comparer(self.pool_vectors, self.task.options.similarity)

    @cached_property
    def masked(self) -> sparse.csr_array:
        """Shape (entries, pool), with a 1 where an entry may not speak for a candidate: its own translations.

        Their vectors are the entry's own, so they would top its list, whatever the term.
        """
        column = self.task.column
        own = [(row, column[target]) for row, targets in enumerate(self.entries.values()) for target in targets]
        places = [place for place in own if place[1] >= 0 and self.task.options.mask]
        return ones(places, (len(self.entries), len(self.task.pool)))

    def entry_scores(self, entries: Integers | slice) -> Floats:
        """Shape (entries, pool): the similarity of each entry's target vector to each candidate."""
        scores = self.to_pool(self.entry_vectors[entries])
        scores[self.masked[entries].nonzero()] = 0
        return scores

    @property
    def neighbours(self) -> int:
        """How many of the nearest entries are used."""
        return self.task.options.neighbours or self.default_neighbours

    def nearest_entries(self, sources: Sequence[Term]) -> sparse.csr_array:
        """Shape (sources, entries): the similarities of each source's nearest entries, other than its own."""
        similarities = self.to_entries(self.source.vectors(sources))
        return keep_best(similarities * (units_of(sources)[:, None] != self.headwords), self.neighbours)

    def explain(self, sources: Sequence[Term], columns: list[list[int]]) -> Iterable[list[list[Message]]]:
        nearest = self.nearest_entries(sources)
        for row, chosen in enumerate(columns):
            entries, weights = row_of(nearest, row)
            support = self.support(entries, np.array(chosen, np.int64)) * weights[:, None]
            yield [[self._reason(entries[strongest(column)])] for column in support.T]

    def support(self, entries: Integers, columns: Integers) -> Floats:
        """Shape (entries, columns): how much each entry speaks for each candidate."""
        shared = (self.entry_vectors[entries] @ self.pool_vectors[columns].T).toarray()
        return shared * (1 - self.masked[entries][:, columns].toarray())

    def _reason(self, entries: Integers) -> Message:
        source, target = self.task.source.texts, self.task.target.texts
        pairs = (f"{source[word]} → {target[self.entries[word][0]]}" for word in self.headwords[entries].tolist())
        return Message("Both are used like: {entries}", entries=", ".join(pairs))


class Interlingual(EntryMethod):
    """The sum, over the nearest entries, of source similarity times target similarity."""

    def context_scores(self, sources: Sequence[Term]) -> Floats:
        nearest = self.nearest_entries(sources)
        scores = np.zeros((len(sources), len(self.task.pool)), np.float32)
        used = np.unique(nearest.indices)
        for start in range(0, len(used), len(sources)):  # as many entries at a time as the block has room for
            entries = used[start : start + len(sources)]
            scores += nearest[:, entries] @ self.entry_scores(entries)
        return scores


class Centroid(EntryMethod):
    """The similarity to the weighted mean of the nearest entries' target vectors."""

    def context_scores(self, sources: Sequence[Term]) -> Floats:
        return self.to_pool(row_shares(self.nearest_entries(sources)) @ self.entry_vectors)
