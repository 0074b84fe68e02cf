"""Sentence alignment: the best path of beads through a band around the anchors, so in linear time and memory.

Cell (i, j) stands for the first i source sentences and the first j target sentences.
"""

from typing import NamedTuple

import numpy as np

from extraction.tokens import spread
from extraction.translated.beads import BeadScorer, Text
from extraction.values import Floats, Integers

# Source sentences, target sentences, and the logarithm of how often a translator does that.
_BEADS = {(1, 1): -0.15, (1, 2): -3.0, (2, 1): -3.0, (2, 2): -5.0, (1, 3): -5.0, (3, 1): -5.0}
_OMISSION = -3.0
_MOVES = [*_BEADS, (1, 0), (0, 1)]
_NARROWEST, _WIDEST = 10, 150  # sentences on either side of the line through the anchors
_BLOCK = 256  # rows that are scored together
_NEIGHBOURS = 4  # steps on either side that vouch for a bead
_UNREACHABLE = -1e12


class Alignment(NamedTuple):
    """The beads of two documents, and how sure they are."""

    beads: Integers  # shape (beads, 4), as SentencePairs.sentences
    gains: Floats  # the log-odds that each bead adds to the path
    is_sure: np.ndarray  # False where the path only crosses text that is no translation
    evidence: float  # the log-odds of the path's best stretch


def align_sentences(source: Text, target: Text, chain: Integers, reliability: float) -> Alignment:
    """The best alignment of two texts, neither of them empty. `chain` has anchors that ascend, perhaps none."""
    corners = np.vstack([[0, 0], chain, [len(source.lengths), len(target.lengths)]])
    scorer = BeadScorer(source, target, _length_ratio(source, target, corners), reliability)
    steps, gains = _best_path(scorer, *_band(corners))
    is_bead = (steps[:, 1] > steps[:, 0]) & (steps[:, 3] > steps[:, 2])
    # An omission is no sign of strangers when it is long, as a missing chapter is.
    continues_gap = ~is_bead & np.append(True, ~is_bead[:-1])
    counted = np.where(is_bead, gains, _OMISSION)[~continues_gap]
    around = np.convolve(np.minimum(counted, 5), np.ones(2 * _NEIGHBOURS + 1))[_NEIGHBOURS:-_NEIGHBOURS]
    is_sure = around[is_bead[~continues_gap]] > 0
    running = np.append(0, np.cumsum(counted))
    return Alignment(steps[is_bead], gains[is_bead], is_sure, float((running - np.minimum.accumulate(running)).max()))


def _length_ratio(source: Text, target: Text, corners: Integers) -> float:
    """The target's characters for one of the source's, as a median that an omitted chapter does not move."""
    corners = corners[[*range(0, len(corners) - 1, 1 + min(len(corners) // 10, 4)), -1]]
    ours = np.diff(np.append(0, np.cumsum(source.lengths))[corners[:, 0]]) + 1
    theirs = np.diff(np.append(0, np.cumsum(target.lengths))[corners[:, 1]]) + 1
    order = np.argsort(theirs / ours)
    weights = np.cumsum(np.diff(corners, axis=0).min(axis=1)[order])
    middle = order[np.searchsorted(weights, weights[-1] / 2)]
    return float(theirs[middle] / ours[middle])


def _band(corners: Integers) -> tuple[Integers, Integers]:
    """For each row, its first column and the one after its last. It is wider where anchors are far apart."""
    rows, columns = corners[-1]
    sizes = np.diff(corners, axis=0)
    widths = np.minimum(_NARROWEST + np.abs(sizes[:, 0] - sizes[:, 1]) + np.sqrt(sizes.min(axis=1)), _WIDEST)
    row = np.arange(rows + 1)
    width = widths[np.minimum(np.searchsorted(corners[:, 0], row, "right") - 1, len(widths) - 1)]
    low = np.interp(row - 2, corners[:, 0], corners[:, 1], left=0) - width
    high = np.interp(row + 2, corners[:, 0], corners[:, 1]) + width
    return np.maximum(low, 0).astype(np.int64), np.minimum(high, columns).astype(np.int64) + 1


def _best_path(scorer: BeadScorer, low: Integers, high: Integers) -> tuple[Integers, Floats]:
    """The steps from the first cell to the last, of shape (steps, 4), and what each adds."""
    starts = np.append(0, np.cumsum(high - low))  # of each row, in the arrays of cells
    totals = np.full(starts[-1] + 1, _UNREACHABLE)  # the last stands for every cell outside the band
    totals[: starts[1]] = _OMISSION * np.arange(starts[1])
    moves = np.full(starts[-1], _MOVES.index((0, 1)), np.uint8)
    omitted = _OMISSION * np.arange((high - low).max())
    origins = starts[:-1] - low  # where each row would have its column 0

    def cell(rows: Integers, columns: Integers) -> Integers:
        is_inside = (rows >= 0) & (columns >= low.take(rows, mode="clip")) & (columns < high.take(rows, mode="clip"))
        return np.where(is_inside, origins.take(rows, mode="clip") + columns, -1)

    for first in range(1, len(low), _BLOCK):
        block = slice(first, min(first + _BLOCK, len(low)))
        rows, columns = spread(low[block], high[block])
        rows += first
        before = np.stack([cell(rows - ours, columns - theirs) for ours, theirs in _MOVES])
        gains = np.full(before.shape, _OMISSION)
        gains[: len(_BEADS)] = scorer.scores(rows, columns, list(_BEADS)) + np.array([*_BEADS.values()])[:, None]
        origin = starts[first]
        for start, end in zip(starts[block].tolist(), starts[first + 1 : block.stop + 1].tolist(), strict=True):
            places = slice(start - origin, end - origin)
            reached = (totals[before[:-1, places]] + gains[:-1, places]).max(axis=0)
            # The last move stays in its row: a running maximum makes it as often as it pays.
            along = omitted[: end - start]
            totals[start:end] = np.maximum.accumulate(reached - along) + along
        moves[origin : starts[block.stop]] = (totals[before] + gains).argmax(axis=0)

    row, column = len(low) - 1, int(high[-1]) - 1
    path = [(row, column)]
    while row or column:
        ours, theirs = _MOVES[moves[origins[row] + column]]
        row, column = row - ours, column - theirs
        path.append((row, column))
    rows, columns = np.array(path[::-1]).T
    return np.stack([rows[:-1], rows[1:], columns[:-1], columns[1:]], axis=1), np.diff(totals[cell(rows, columns)])
