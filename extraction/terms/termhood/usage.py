"""How a corpus uses each unit: inside longer ones, across documents, and next to what."""

import numpy as np

from extraction.languages import tags
from extraction.terms.index import Units
from extraction.values import Floats, Integers

_TOKENS_AT_ONCE = 1 << 19
_REACH = 3  # tokens that a container may add on either side


def nesting(index: Units) -> tuple[Floats, Floats]:
    """Frantzi's C-value, and the share of a unit's occurrences that its commonest container leaves."""
    size = len(index)
    distinct: Integers = np.empty(0, np.int64)
    counts: Integers = np.empty(0, np.int64)
    for start in range(0, len(index.tokens), _TOKENS_AT_ONCE):
        pairs = _nested_pairs(index, start, start + _TOKENS_AT_ONCE)
        distinct, place = np.unique(np.append(distinct, pairs), return_inverse=True)
        counts = np.bincount(place, np.append(counts, np.ones(len(pairs))))
    inner = distinct // size
    containers = np.maximum(np.bincount(inner, minlength=size), 1)
    free = np.maximum(index.frequency - np.bincount(inner, counts, size) / containers, 0)
    largest = np.zeros(size)
    np.maximum.at(largest, inner, counts)
    return np.log2(index.length + 1) * free, np.clip(1 - largest / np.maximum(index.frequency, 1), 0, 1)


def _nested_pairs(index: Units, start: int, end: int) -> Integers:
    """For each occurrence from these tokens and each that contains it: inner unit * units + outer unit."""
    near = np.flatnonzero((index.first >= start - _REACH) & (index.first < end))
    place = index.first[near].astype(np.int64) * 16 + (index.last[near] - index.first[near])
    order = np.argsort(place)
    place, unit = place[order], index.unit[near[order]]
    is_own = place >= start * 16
    pairs = []
    for before in range(_REACH + 1):
        for after in range(_REACH + 1):
            wanted = place - 16 * before + before + after
            found = np.minimum(np.searchsorted(place, wanted), len(place) - 1)
            hit = (place[found] == wanted) & (unit[found] != unit) & is_own
            pairs.append(unit[hit].astype(np.int64) * len(index) + unit[found[hit]])
    return np.concatenate(pairs)


def spread(index: Units) -> tuple[Floats, Floats]:
    """The share of documents that use each unit, and how much fewer they are than chance would give.

    Terms gather in the documents that are about them; general words scatter evenly.
    """
    documents = index.tokens.document
    shares = np.diff(np.searchsorted(documents, np.arange(documents[-1] + 2, dtype=documents.dtype))) / len(documents)
    document = documents[index.first]
    is_new = np.append(True, (index.unit[1:] != index.unit[:-1]) | (document[1:] != document[:-1]))
    used = np.maximum(np.bincount(index.unit[is_new], minlength=len(index)), 1)
    counts, count_of = np.unique(np.maximum(index.frequency, 1), return_inverse=True)
    expected = np.array([(1 - (1 - shares) ** count).sum() for count in counts])[count_of]
    return used / len(shares), np.clip(np.log(expected / used), 0, 1)


def boundaries(index: Units) -> dict[str, Floats]:
    """For each unit, the share of its occurrences that have each kind of neighbour.

    `closed`: punctuation or a conjunction follows, so the unit is whole by itself. `headless`: a noun stands on the
    side of its head, so it may be the modifiers of a longer term. `governing`: a link follows, as it does a general
    noun such as "use of" or "kind of".
    """
    tokens = index.tokens
    goes_on = tokens.sentence[1:] == tokens.sentence[:-1]

    def share(letters: str, is_before: bool = False) -> Floats:
        is_such = tokens.tagged(letters)
        if is_before:
            is_there = np.append(False, is_such[:-1] & goes_on)[index.first]
        else:
            is_there = np.append(is_such[1:] & goes_on, False)[index.last]
        return np.bincount(index.unit[is_there], minlength=len(index)) / np.maximum(index.frequency, 1)

    return {
        "closed": share(tags.BREAK + tags.AND),
        "headless": share(tags.NOUN + tags.NAME, is_before=index.language.head_first),
        "governing": share(tags.LINK) * index.frequency / (index.frequency + 2),
    }
