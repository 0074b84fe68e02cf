"""Grouping millions of token sequences without building a string for each."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from extraction.values import Integers

Hashes = NDArray[np.uint64]

_BASE = 0x9E3779B97F4A7C15


def scrambled(values: Integers) -> Hashes:
    """A hash of each integer, unrelated to those of its neighbours (SplitMix64)."""
    mixed = values.astype(np.uint64) * np.uint64(_BASE) + np.uint64(1)
    mixed = (mixed ^ (mixed >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    mixed = (mixed ^ (mixed >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return mixed ^ (mixed >> np.uint64(31))


def concatenation_hashes(strings: Sequence[str], stream: Integers, first: Integers, last: Integers) -> Hashes:
    """For each span of `stream`, a hash of its strings written together.

    Equal text gives an equal hash wherever the tokens were cut, so "gear box" meets "gearbox".
    """
    own, shift = _polynomials(strings)
    hashes = own[stream[first]]
    spans, position = np.arange(len(first)), first
    while len(spans):
        goes_on = position < last[spans]
        spans, position = spans[goes_on], position[goes_on] + 1
        hashes[spans] = hashes[spans] * shift[stream[position]] + own[stream[position]]
    return hashes


def _polynomials(strings: Sequence[str]) -> tuple[Hashes, Hashes]:
    """For each string: its characters as the digits of a number in _BASE, and _BASE to its length. Both wrap."""
    lengths = np.array(list(map(len, strings)), np.int64)
    ends = np.cumsum(lengths)
    powers = np.array([1] + [_BASE] * lengths.max(initial=0), np.uint64).cumprod(dtype=np.uint64)
    characters = np.frombuffer("".join(strings).encode("utf-32-le", "surrogatepass"), np.uint32)
    terms = characters * powers[np.repeat(ends - 1, lengths) - np.arange(len(characters))]
    sums = np.append(np.uint64(0), np.cumsum(terms))
    return sums[ends] - sums[ends - lengths], powers[lengths]


def commonest(groups: Integers, values: Integers, size: int) -> Integers:
    """The most frequent value in each of `size` groups: the lowest on a tie, -1 for an empty group."""
    span = int(values.max(initial=0)) + 1
    pairs, counts = np.unique(groups.astype(np.int64) * span + values, return_counts=True)
    ordered = pairs[np.lexsort((-pairs, counts))]
    winners = np.full(size, -1, np.int64)
    winners[ordered // span] = ordered % span
    return winners
