"""How a corpus uses each unit: inside longer ones, across documents, and next to what."""

import numpy as np

from extraction.languages import tags
from extraction.terms.index import Floats, Units
from extraction.tokens import Integers


def nesting(index: Units) -> tuple[Floats, Floats]:
    """Frantzi's C-value, and the share of a unit's occurrences that its commonest container leaves."""
    size = len(index)
    place = index.first.astype(np.int64) * 16 + (index.last - index.first)
    order = np.argsort(place)
    place, unit = place[order], index.unit[order]
    pairs = []
    for before in range(4):
        for after in range(4):
            wanted = place - 16 * before + before + after
            found = np.minimum(np.searchsorted(place, wanted), len(place) - 1)
            hit = (place[found] == wanted) & (unit[found] != unit)
            pairs.append(unit[hit].astype(np.int64) * size + unit[found[hit]])
    distinct, counts = np.unique(np.concatenate(pairs), return_counts=True)
    inner = distinct // size
    containers = np.maximum(np.bincount(inner, minlength=size), 1)
    free = np.maximum(index.frequency - np.bincount(inner, counts, size) / containers, 0)
    largest = np.zeros(size)
    np.maximum.at(largest, inner, counts)
    return np.log2(index.length + 1) * free, np.clip(1 - largest / np.maximum(index.frequency, 1), 0, 1)


def spread(index: Units) -> tuple[Floats, Floats]:
    """The share of documents that use each unit, and how much fewer they are than chance would give.

    Terms gather in the documents that are about them; general words scatter evenly.
    """
    shares = np.bincount(index.tokens.document) / len(index.tokens)
    uses = np.unique(index.unit.astype(np.int64) * len(shares) + index.tokens.document[index.first])
    used = np.maximum(np.bincount(uses // len(shares), minlength=len(index)), 1)
    counts, count_of = np.unique(np.maximum(index.frequency, 1), return_inverse=True)
    expected = np.array([(1 - (1 - shares) ** count).sum() for count in counts])[count_of]
    return used / len(shares), np.clip(np.log(expected / used), 0, 1)


def boundaries(index: Units) -> dict[str, Floats]:
    """For each unit, the share of its occurrences that have each kind of neighbour.

    `closed`: punctuation or a conjunction follows, so the unit is whole by itself. `headless`: a noun stands on the
    side of its head, so it may be the modifiers of a longer term. `governing`: a link follows, as it does a general
    noun such as "use of" or "kind of".
    """
    tag = np.append(index.tokens.tag, ord(tags.BREAK))
    sentence = np.append(index.tokens.sentence, -1)

    def share(places: Integers, letters: str) -> Floats:
        is_there = np.isin(tag[places], list(letters.encode())) & (sentence[places] == sentence[index.first])
        return np.bincount(index.unit, is_there, len(index)) / np.maximum(index.frequency, 1)

    before, after = index.first - 1, index.last + 1
    return {
        "closed": share(after, tags.BREAK + tags.AND),
        "headless": share(before if index.language.head_first else after, tags.NOUN + tags.NAME),
        "governing": share(after, tags.LINK) * index.frequency / (index.frequency + 2),
    }
