"""Phrases that a pattern cut out of longer ones in the wrong place."""

import numpy as np

from extraction.terms.spotting.merging import Merged, Spans

_FEWEST = 3  # occurrences, from which it is no chance that a phrase never stands alone
_RIVAL = 1.5  # how many times as frequent the other phrase is


def without_fragments(merged: Merged) -> Merged:
    """The corpus without the phrases whose last word always opens a more frequent phrase.

    "Horizontal-axis wind" is such a one if "turbine" always follows, and "wind turbine" also occurs without it.
    """
    unit, first, last = merged.occurrences
    frequency = np.bincount(unit)
    is_phrase = last > first
    opened = np.zeros(len(merged.tokens), frequency.dtype)  # by the most frequent phrase that starts at each token
    np.maximum.at(opened, first[is_phrase], frequency[unit[is_phrase]])
    is_whole = ~is_phrase | (opened[last] < _RIVAL * frequency[unit])
    is_kept = (np.bincount(unit[is_whole], minlength=len(frequency)) > 0) | (frequency < _FEWEST)
    number = np.cumsum(is_kept, dtype=np.int32) - 1

    def kept(spans: Spans) -> Spans:
        rows = is_kept[spans.unit]
        return Spans(number[spans.unit[rows]], spans.first[rows], spans.last[rows])

    return merged._replace(
        occurrences=kept(merged.occurrences),
        spellings=kept(merged.spellings),
        spelling_counts=merged.spelling_counts[is_kept[merged.spellings.unit]],
    )
