"""Anchors: pairs of sentences that share a rare word. In a translation, most of them come in the same order."""

from bisect import bisect_left
from typing import NamedTuple

import numpy as np
from scipy import sparse

from extraction.tokens import spread
from extraction.values import Integers

_RAREST = 2  # sentences of a document that a word may be in
_KINDS = _RAREST * _RAREST


class Landmarks(NamedTuple):
    """The uses of a document's rare words. A key stands for a word, how often it is used, and which use this is."""

    keys: Integers  # ascending
    sentences: Integers


def landmarks(bags: sparse.csr_array) -> Landmarks:
    """The uses of the rare words of a document, whose `bags` have shape (sentences, words)."""
    uses = bags.tocoo()
    order = np.lexsort((uses.row, uses.col))
    words, sentences = uses.col[order].astype(np.int64), uses.row[order]
    first = np.searchsorted(words, words)
    count = np.searchsorted(words, words, "right") - first
    keys = words * _KINDS + (count - 1) * _RAREST + np.arange(len(words)) - first
    return Landmarks(keys[count <= _RAREST], sentences[count <= _RAREST])


def anchors(source: Landmarks, target: Landmarks, links: sparse.csr_array) -> Integers:
    """The source and target sentences that share a rare word, with shape (anchors, 2).

    `links` says which words translate each other, and has shape (source words, target words).
    """
    words, kinds = np.divmod(source.keys, _KINDS)
    use, link = spread(links.indptr[words], links.indptr[words + 1])
    wanted = links.indices[link].astype(np.int64) * _KINDS + kinds[use]
    match, place = spread(np.searchsorted(target.keys, wanted), np.searchsorted(target.keys, wanted, "right"))
    codes = np.unique(source.sentences[use[match]].astype(np.int64) << 32 | target.sentences[place])
    return np.stack([codes >> 32, codes & 0xFFFFFFFF], axis=1)


def longest_chain(points: Integers) -> Integers:
    """The longest series of the points that ascends in both columns. `points` has shape (points, 2)."""
    points = points[np.lexsort((-points[:, 1], points[:, 0]))]
    lowest_ends: list[int] = []  # for each length, the lowest second column that a chain so long ends at
    last_points = [-1]  # for each length from 0, that chain's last point
    previous = []
    for place, column in enumerate(points[:, 1].tolist()):
        length = bisect_left(lowest_ends, column)
        previous.append(last_points[length])
        lowest_ends[length : length + 1] = [column]
        last_points[length + 1 : length + 2] = [place]
    chain = [last_points[-1]]
    while chain[-1] >= 0:
        chain.append(previous[chain[-1]])
    return points[chain[:-1][::-1]]


def beats_chance(chain: int, points: int) -> bool:
    """Whether a chain of this length, among so many points, is longer than chance would make it.

    Points in a random order have a longest chain of a little under twice their square root. Where documents merely
    follow the same plan, it is a little longer: by up to one point in fifty.
    """
    return chain >= 2 * points**0.5 + points // 35
