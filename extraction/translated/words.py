"""Word alignment within sentence pairs.

Two IBM models, one for each direction, share their counts, so that they learn only what they agree on (Liang, Taskar
and Klein). A link is likelier at the distance from the diagonal that this pair of languages favours, and next to
another link.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import sparse

from extraction.tokens import spread
from extraction.translated.sentence_corpus import SentenceCorpus, incidence
from extraction.values import Floats, Integers

_ROUNDS, _ROUNDS_WITHOUT_NEIGHBOURS = 5, 3
_LONGEST = 100  # words; a longer pair is cut into equal parts, as the work grows with the square
_BATCH_CELLS = 200_000
_DISTANCES = 16  # steps from the diagonal to the corner
_DAMPING = 1.0  # occurrences added to each word, so that a rare one does not collect all that is left over
_SEED_COUNT = 0.7
_UNALIGNED, _LEAST_UNALIGNED = 3.0, 0.003
_NEIGHBOUR = 4.0
_WEAKEST = 0.05
_PADDING = -1


class _Batch(NamedTuple):
    """Pairs of about one size. A cell is a source word and a target word of one pair."""

    source: Integers  # shape (pairs, source words): tokens, or _PADDING
    target: Integers
    entries: Integers  # the places in the table that this batch uses; the table's last is for padding
    cells: Integers  # shape (pairs, source words, target words): places in `entries`
    distances: Integers  # the same shape: steps from the diagonal; _DISTANCES for padding


def align_words(
    source: SentenceCorpus, target: SentenceCorpus, pairs: Integers, seeds: sparse.csr_array
) -> tuple[sparse.csr_array, sparse.csr_array]:
    """The chances that tokens translate each other, forward and backward.

    Both have shape (source tokens, target tokens). Forward, each source word shares a chance of 1 among the target
    words and "none"; backward, the reverse. `seeds` links the words that are likely to translate each other.
    """
    shape = len(source.word_at), len(target.word_at)
    ours, theirs = _parts(source, target, pairs)
    if not len(ours):
        return sparse.csr_array(shape, dtype=np.float32), sparse.csr_array(shape, dtype=np.float32)
    model = _Model(source, target, ours, theirs, seeds)
    batches = [model.batch(ours[rows], theirs[rows]) for rows in _by_size(ours, theirs)]
    for number in range(_ROUNDS - 1):
        model.learn(batches, with_neighbours=number >= _ROUNDS_WITHOUT_NEIGHBOURS)
    links = []
    for batch in batches:
        forward, backward = model.chances(batch, with_neighbours=True)
        pair, row, column = kept = np.nonzero(np.maximum(forward, backward) > _WEAKEST)
        links.append((batch.source[pair, row], batch.target[pair, column], forward[kept], backward[kept]))
    rows, columns, forward, backward = map(np.concatenate, zip(*links, strict=True))
    return sparse.csr_array((forward, (rows, columns)), shape), sparse.csr_array((backward, (rows, columns)), shape)


def _parts(source: SentenceCorpus, target: SentenceCorpus, pairs: Integers) -> tuple[Integers, Integers]:
    """For each side, shape (parts, 2): ranges of its `word_tokens`. None is empty or too long."""
    ours = np.searchsorted(source.word_tokens, source.starts[pairs[:, :2]])
    theirs = np.searchsorted(target.word_tokens, target.starts[pairs[:, 2:]])
    counts = -(-np.maximum(_sizes(ours), _sizes(theirs)) // _LONGEST)
    pair, part = spread(np.zeros_like(counts), counts)
    ours, theirs = (
        ranges[pair, :1] + _sizes(ranges)[pair, None] * (part[:, None] + [0, 1]) // counts[pair, None]
        for ranges in (ours, theirs)
    )
    has_words = (_sizes(ours) > 0) & (_sizes(theirs) > 0)
    return ours[has_words], theirs[has_words]


def _sizes(ranges: Integers) -> Integers:
    return ranges[:, 1] - ranges[:, 0]


def _by_size(ours: Integers, theirs: Integers) -> Iterator[Integers]:
    """The rows of each batch, so grouped that little padding is needed."""
    heights, widths = _sizes(ours), _sizes(theirs)
    kinds = np.ceil(3 * np.log(heights + 2)) * 100 + np.ceil(3 * np.log(widths + 2))
    for kind in np.unique(kinds):
        rows = np.flatnonzero(kinds == kind)
        cells = len(rows) * heights[rows].max() * widths[rows].max()
        yield from np.array_split(rows, 1 + cells // _BATCH_CELLS)


class _Model:
    """The table has an entry for each source word and target word that meet in a pair."""

    def __init__(
        self, source: SentenceCorpus, target: SentenceCorpus, ours: Integers, theirs: Integers, seeds: sparse.csr_array
    ) -> None:
        self.source, self.target = source, target
        source_bags, source_counts = self._bags(source, ours)
        target_bags, target_counts = self._bags(target, theirs)
        together = (source_bags.T @ target_bags).tocsr()
        together.sort_indices()
        rows, columns = np.repeat(np.arange(len(source.texts)), np.diff(together.indptr)), together.indices
        self.keys = rows * len(target.texts) + columns
        self.source_counts, self.target_counts = source_counts + _DAMPING, target_counts + _DAMPING
        self.source_unaligned = _UNALIGNED * source_counts / source_counts.sum() + _LEAST_UNALIGNED
        self.target_unaligned = _UNALIGNED * target_counts / target_counts.sum() + _LEAST_UNALIGNED

        seeded = seeds.tocoo()
        seed_keys = seeded.row.astype(np.int64) * len(target.texts) + seeded.col
        places = np.minimum(np.searchsorted(self.keys, seed_keys), len(self.keys) - 1)
        self.seeded = places[self.keys[places] == seed_keys]
        # Starting from association saves the first few rounds.
        dice = 2 * together.data / (source_counts[rows] + target_counts[columns])
        self.counts = np.append(0.3 * together.data * np.sqrt(dice), 0).astype(np.float32)
        self.counts[self.seeded] += _SEED_COUNT
        self.by_distance = np.ones(_DISTANCES + 1, np.float32)

    @staticmethod
    def _bags(side: SentenceCorpus, ranges: Integers) -> tuple[sparse.csr_array, Floats]:
        """Shape (parts, words), and each word's occurrences."""
        part, places = spread(ranges[:, 0], ranges[:, 1])
        words = side.word_at[side.word_tokens[places]]
        counts = np.bincount(words, minlength=len(side.texts)).astype(np.float32)
        return incidence(part, words, (len(ranges), len(side.texts))), counts

    def batch(self, ours: Integers, theirs: Integers) -> _Batch:
        source, source_places = self._padded(self.source, ours)
        target, target_places = self._padded(self.target, theirs)
        is_padding = (source == _PADDING)[:, :, None] | (target == _PADDING)[:, None, :]
        rows = self.source.word_at[source].astype(np.int64) * len(self.target.texts)
        keys = rows[:, :, None] + self.target.word_at[target][:, None, :]
        keys[is_padding] = self.keys[-1] + 1
        used, cells = np.unique(keys, return_inverse=True)
        distances = (np.abs(source_places[:, :, None] - target_places[:, None, :]) * _DISTANCES).astype(np.uint8)
        distances[is_padding] = _DISTANCES
        entries = np.searchsorted(self.keys, used).astype(np.int32)
        return _Batch(source, target, entries, cells.reshape(keys.shape).astype(np.int32), distances)

    @staticmethod
    def _padded(side: SentenceCorpus, ranges: Integers) -> tuple[Integers, Floats]:
        """Shape (parts, most words): each word's token, and how far through its part it is, from 0 to 1."""
        sizes = _sizes(ranges)[:, None]
        steps = np.arange(sizes.max())
        tokens = np.where(steps < sizes, side.word_tokens.take(ranges[:, :1] + steps, mode="clip"), _PADDING)
        return tokens.astype(np.int32), np.minimum((steps + 0.5) / sizes, 1).astype(np.float32)

    def learn(self, batches: list[_Batch], with_neighbours: bool) -> None:
        """One round of expectation and maximisation."""
        counts = np.zeros_like(self.counts)
        linked, possible = np.zeros((2, _DISTANCES + 1))
        for batch in batches:
            forward, backward = self.chances(batch, with_neighbours)
            agreed = np.sqrt(forward * backward).ravel()
            counts[batch.entries] += np.bincount(batch.cells.ravel(), agreed)
            linked += np.bincount(batch.distances.ravel(), agreed, _DISTANCES + 1)
            possible += np.bincount(batch.distances.ravel(), minlength=_DISTANCES + 1)
        counts[self.seeded] += _SEED_COUNT
        self.counts = counts
        usual = linked.sum() / possible[:-1].sum()
        self.by_distance = ((linked + 10) / (usual * possible + 10)).astype(np.float32)

    def chances(self, batch: _Batch, with_neighbours: bool) -> tuple[Floats, Floats]:
        """Forward and backward, for each cell."""
        scores = self.counts[batch.entries].take(batch.cells) * self.by_distance.take(batch.distances)
        forward, backward = self._shared_out(batch, scores)
        if not with_neighbours:
            return forward, backward
        agreed = np.pad(np.sqrt(forward * backward), ((0, 0), (1, 1), (1, 1)))
        above_or_below = agreed[:, :-2] + agreed[:, 2:]
        diagonal = above_or_below[:, :, :-2] + above_or_below[:, :, 2:]
        beside = above_or_below[:, :, 1:-1] + agreed[:, 1:-1, :-2] + agreed[:, 1:-1, 2:]
        return self._shared_out(batch, scores * (0.5 + _NEIGHBOUR * (diagonal + beside)))

    def _shared_out(self, batch: _Batch, scores: Floats) -> tuple[Floats, Floats]:
        ours, theirs = self.source.word_at[batch.source], self.target.word_at[batch.target]
        forward = scores / self.target_counts[theirs][:, None, :]
        forward /= (forward.sum(axis=2) + self.source_unaligned[ours])[:, :, None]
        backward = scores / self.source_counts[ours][:, :, None]
        backward /= (backward.sum(axis=1) + self.target_unaligned[theirs])[:, None, :]
        return forward, backward
