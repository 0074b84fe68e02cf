"""How likely each unit is to be a term of the subject."""

import re

import numpy as np
from scipy.special import expit

from extraction.languages import tags
from extraction.spelling import lower
from extraction.terms.index import Floats, Units

CUTOFF = 0.19  # where precision and recall balance
_UNSEEN = 2e-8  # the general frequency of a word that the lists lack

# Log-odds. docs/terms.md says how they were chosen.
WORD_WEIGHTS = {
    "constant": -3.3,
    "specificity": 0.5,
    "c_value": 0.3,
    "fragment": -0.5,
    "clustering": 0.3,
    "unknown": -1.3,
    "name": -1.5,
    "verbal": -1.4,
    "adjective": -0.7,
}
PHRASE_WEIGHTS = {
    "constant": -3.4,
    "specificity": 0.33,
    "least_specific": 0.06,
    "c_value": 0.9,
    "fragment": -1.0,
    "cohesion": 0.06,
    "clustering": 0.3,
    "unknown": -1.0,
    "extra_words": -0.7,
    "name": -1.6,
    "link": -1.0,
    "loose": -1.7,
    "verbal": -1.1,
}


def measure(index: Units) -> dict[str, Floats]:
    """`termhood`, between 0 and 1, and the measures behind it that are used again."""
    signals = termhood_signals(index)
    word, phrase = (
        sum(weight * signals[name] for name, weight in weights.items()) for weights in (WORD_WEIGHTS, PHRASE_WEIGHTS)
    )
    shown = {name: signals[name] for name in ("specificity", "c_value", "cohesion", "spread", "fragment")}
    shown["cohesion"] = np.exp(shown["cohesion"])
    termhood = expit(np.where(index.length > 1, phrase, word)) * (index.frequency > 0)
    return {name: values.astype(np.float32) for name, values in (shown | {"termhood": termhood}).items()}


def termhood_signals(index: Units) -> dict[str, Floats]:
    frequency = np.maximum(index.frequency, 1)
    words = index.incidence(index.words)
    starts = words.indptr[:-1]

    def over_words(values: Floats, reduce: np.ufunc) -> Floats:
        return reduce.reduceat(values[words.indices], starts)

    general = _general_frequency(index)
    specificity = np.clip(np.log(frequency / index.word_count / np.maximum(general, _UNSEEN)), -2, 7)
    is_simple = np.array([len(pieces) == 1 for pieces in index.pieces])
    numbered = over_words(np.array([text.isdigit() for text in index.texts], float), np.maximum)
    c_value, alone = _nesting(index)
    spread, clustering = _spread(index)
    patterns, pattern = np.unique(index.tags, return_inverse=True)

    def tagged(expression: str) -> Floats:
        return np.array([bool(re.search(expression, letters)) for letters in patterns], float)[pattern]

    return {
        "constant": np.ones(len(index)),
        "specificity": over_words(specificity, np.add) / index.length,
        "least_specific": over_words(specificity, np.minimum),
        "c_value": np.log1p(c_value),
        "fragment": (1 - alone) ** 2 * (frequency >= 3),
        # The share of its rarest word's occurrences that the phrase accounts for, as a logarithm.
        "cohesion": np.log(frequency / np.maximum(over_words(frequency, np.minimum), frequency)),
        "spread": spread,
        "clustering": clustering,
        "unknown": over_words(((general == 0) & is_simple).astype(float), np.maximum),
        "extra_words": np.maximum(index.length - 2 - numbered, 0),
        "name": tagged(tags.NAME) * (1 - numbered * (index.length > 1)),
        "link": tagged(tags.LINK),
        "loose": tagged(f"[{tags.ARTICLE}{tags.AND}]" + f"|^{tags.ADJECTIVE}." * index.language.adjectives_follow),
        "verbal": tagged(
            f"[{tags.VERBAL}{tags.ADVERB}{tags.PREFIX}{tags.SUFFIX}]" if index.language.spaced else "^[VRFS]$"
        ),
        "adjective": tagged(f"^{tags.ADJECTIVE}$"),
    }


def _general_frequency(index: Units) -> Floats:
    """Each word's share of general text, summed over its forms."""
    general = index.language.general_frequencies
    shares = np.zeros(len(index))
    for unit in np.flatnonzero(index.length == 1).tolist():
        spellings = {lower(form) for form in (index.texts[unit], *index.forms[unit])}
        shares[unit] = sum(general.get(spelling, 0) for spelling in spellings)
    return shares


def _nesting(index: Units) -> tuple[Floats, Floats]:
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


def _spread(index: Units) -> tuple[Floats, Floats]:
    """The share of documents that use each unit, and how much fewer they are than chance would give.

    Terms gather in the documents that are about them; general words scatter evenly.
    """
    shares = np.bincount(index.tokens.document) / len(index.tokens)
    uses = np.unique(index.unit.astype(np.int64) * len(shares) + index.tokens.document[index.first])
    used = np.maximum(np.bincount(uses // len(shares), minlength=len(index)), 1)
    counts, count_of = np.unique(np.maximum(index.frequency, 1), return_inverse=True)
    expected = np.array([(1 - (1 - shares) ** count).sum() for count in counts])[count_of]
    return used / len(shares), np.clip(np.log(expected / used), 0, 1)
