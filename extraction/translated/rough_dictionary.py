"""Rough word translations, good enough to tell which sentences go together.

Each is a matrix of shape (source words, target words), with a 1 for each link. SentenceCorpus numbers the words.
"""

from collections.abc import Callable, Iterable, Sequence

import numpy as np
from scipy import sparse

from extraction.spelling import squash, unaccented
from extraction.translated.sentence_corpus import SentenceCorpus, incidence
from extraction.values import Floats, Integers

Encode = Callable[[Sequence[str]], Floats]  # texts to rows of length 1

_STEM = 5  # letters that cognates share
_LARGEST_FAMILY = 24  # links; "inter-" starts too many words to say anything
_ENCODED_WORDS = 1500
_LEAST_TOGETHER, _LEAST_DICE = 3, 0.3


def listed(source: SentenceCorpus, target: SentenceCorpus, links: Iterable[tuple[int, int]]) -> sparse.csr_array:
    """The given links as a matrix, without those of words that do not occur."""
    ours, theirs = np.array(list(links), np.int64).reshape(-1, 2).T
    occurs = (source.frequency[ours] > 0) & (target.frequency[theirs] > 0)
    return incidence(ours[occurs], theirs[occurs], (len(source.texts), len(target.texts)))


def spelled_alike(source: SentenceCorpus, target: SentenceCorpus) -> sparse.csr_array:
    """Links between the words that are spelled alike: numbers, names and cognates."""
    ours, theirs = _by_spelling(source), _by_spelling(target)
    families = [(ours[key], theirs[key]) for key in ours.keys() & theirs.keys()]
    small = [(words, others) for words, others in families if len(words) * len(others) <= _LARGEST_FAMILY]
    return listed(source, target, ((word, other) for words, others in small for word in words for other in others))


def _by_spelling(side: SentenceCorpus) -> dict[str, list[int]]:
    """Each word under its whole spelling and, if it is long enough, under its first letters."""
    found: dict[str, list[int]] = {}
    for word in np.flatnonzero(side.frequency).tolist():
        spelling = unaccented(squash(side.texts[word]))
        if len(spelling) > 1 or spelling.isdigit():
            found.setdefault(spelling, []).append(word)
        if len(spelling) >= _STEM and spelling.isalpha():
            found.setdefault(spelling[:_STEM] + "-", []).append(word)
    return found


def close_in_meaning(source: SentenceCorpus, target: SentenceCorpus, encode: Encode) -> sparse.csr_array:
    """Links between the common words that are each other's nearest for the encoder."""
    ours, theirs = _commonest(source), _commonest(target)
    vectors = [encode([side.texts[word] for word in words]) for side, words in ((source, ours), (target, theirs))]
    cosines = vectors[0] @ vectors[1].T
    nearest = cosines.argmax(axis=1)
    is_mutual = cosines.argmax(axis=0)[nearest] == np.arange(len(ours))
    return listed(source, target, zip(ours[is_mutual], theirs[nearest[is_mutual]], strict=True))


def _commonest(side: SentenceCorpus) -> Integers:
    words = np.argsort(-side.frequency[: len(side.index)], kind="stable")[:_ENCODED_WORDS]
    return words[side.frequency[words] > 0]


def learned(source: SentenceCorpus, target: SentenceCorpus, pairs: Integers) -> sparse.csr_array:
    """Links between the words that most often go together in these sentence pairs, by the Dice coefficient."""
    ours, theirs = source.bags_of(pairs[:, :2]), target.bags_of(pairs[:, 2:])
    together = (ours.T @ theirs).tocoo()
    recurs = together.data >= _LEAST_TOGETHER
    rows, columns = together.row[recurs], together.col[recurs]
    dice = 2 * together.data[recurs] / (ours.sum(axis=0)[rows] + theirs.sum(axis=0)[columns])
    kept = dice >= _LEAST_DICE
    for words, size in zip((rows, columns), together.shape, strict=True):
        best = np.zeros(size, dice.dtype)
        np.maximum.at(best, words, dice)
        kept &= dice >= 0.8 * best[words]
    return incidence(rows[kept], columns[kept], together.shape)
