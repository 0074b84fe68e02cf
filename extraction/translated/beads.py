"""How much likelier some sentences are as translations of each other than as strangers, from lengths and words.

A bead is a few consecutive source sentences with the target sentences that translate them.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from extraction.translated.sentence_corpus import covering
from extraction.values import Floats, Integers

LARGEST_BEAD = 3  # sentences a side
_RATE_PRIOR = 20  # sentences; a short text says little about how common a word is
_FREE_TRANSLATIONS = 0.05  # the share whose length says nothing


class Text(NamedTuple):
    """The sentences of one document."""

    lengths: Integers  # in characters
    words: sparse.csr_array  # shape (sentences, words): those that have a translation in the rough dictionary
    translations: sparse.csr_array  # shape (sentences, the other language's words): what its words may translate


class _WordEvidence:
    """For one direction: each word whose translation is in the other half of a bead, or is not."""

    def __init__(self, words: sparse.csr_array, translations: sparse.csr_array, reliability: float) -> None:
        used, columns = np.unique(words.indices, return_inverse=True)
        self.words = sparse.csr_array((words.data, columns, words.indptr), shape=(words.shape[0], len(used)))
        translations = translations[:, used]
        count = translations.shape[0]
        rate = (translations.sum(axis=0) + 0.1) / (count + _RATE_PRIOR)
        ends = np.arange(count + 1)
        self.found = {}
        for size in range(1, LARGEST_BEAD + 1):
            # By the place where the run of `size` sentences ends.
            found = (covering(np.maximum(ends - size, 0), ends, count) @ translations).tocsr()
            by_chance = 1 - (1 - rate) ** size
            found.data = np.log1p(reliability / (1 - reliability) / by_chance)[found.indices].astype(np.float32)
            self.found[size] = found
        self.all_missing = np.log(1 - reliability) * np.diff(words.indptr)

    def running_sums(self, ends: slice, other_ends: slice) -> dict[int, Floats]:
        """By the size of the other half: the evidence of the sentences before each end, from LARGEST_BEAD earlier.

        Each has shape (LARGEST_BEAD + ends, other ends).
        """
        sentences = slice(max(ends.start - LARGEST_BEAD, 0), ends.stop - 1)
        words = self.words[sentences].T.tocsr()
        sums = {}
        for size, found in self.found.items():
            each = (found[other_ends] @ words).toarray().T + self.all_missing[sentences, None]
            sums[size] = np.zeros((LARGEST_BEAD + ends.stop - ends.start, each.shape[1]), np.float32)
            sums[size][len(sums[size]) - len(each) :] = each.cumsum(axis=0)
        return sums


class BeadScorer:
    """Scores the beads of two documents, by their lengths and their words.

    `ratio` is the target's characters for one of the source's. `reliability` is the chance that a word of the rough
    dictionary is translated as that says.
    """

    def __init__(self, source: Text, target: Text, ratio: float, reliability: float) -> None:
        self.forward = _WordEvidence(source.words, target.translations, reliability)
        self.backward = _WordEvidence(target.words, source.translations, reliability)
        # In the characters of the wordier language.
        self.source_offsets = np.append(0, np.cumsum(source.lengths)) * max(ratio, 1)
        self.target_offsets = np.append(0, np.cumsum(target.lengths)) * max(1 / ratio, 1)
        self.chance_variance = float(np.log(source.lengths).var() + np.log(target.lengths).var())

    def scores(self, rows: Integers, columns: Integers, shapes: list[tuple[int, int]]) -> Floats:
        """The log-likelihood ratio of the bead of each shape that ends before each cell, with shape (shapes, cells).

        A cell is a source sentence in `rows` and a target sentence in `columns`. They should be near each other.
        """
        row_range, column_range = (slice(int(ends.min()), int(ends.max()) + 1) for ends in (rows, columns))
        forward = self.forward.running_sums(row_range, column_range)
        backward = self.backward.running_sums(column_range, row_range)
        row, column = rows - row_range.start, columns - column_range.start
        scores = np.empty((len(shapes), len(rows)), np.float32)
        for place, (ours, theirs) in enumerate(shapes):
            words = forward[theirs][row + LARGEST_BEAD, column] - forward[theirs][row + LARGEST_BEAD - ours, column]
            words += backward[ours][column + LARGEST_BEAD, row] - backward[ours][column + LARGEST_BEAD - theirs, row]
            source_length = self.source_offsets[rows] - self.source_offsets[np.maximum(rows - ours, 0)]
            target_length = self.target_offsets[columns] - self.target_offsets[np.maximum(columns - theirs, 0)]
            # The two directions see the same links, so they are averaged.
            scores[place] = words / 2 + self._of_lengths(source_length, target_length)
        return scores

    def _of_lengths(self, source: Floats, target: Floats) -> Floats:
        """After Gale and Church, on the logarithm of the ratio. Short sentences vary more."""
        source, target = source.astype(np.float32) + 1, target.astype(np.float32) + 1
        squared = np.log(target / source) ** 2
        variance = 0.03 + 4 / (source + target)
        by_chance = np.maximum(variance, self.chance_variance)
        # Where all sentences are about as long, a match proves nothing, yet a mismatch still tells.
        surprise = squared / 2 * (1 / variance - 1 / np.maximum(by_chance, 0.5))
        ratio = np.sqrt(by_chance / variance) * np.exp(-surprise)
        return np.log(_FREE_TRANSLATIONS + (1 - _FREE_TRANSLATIONS) * ratio)
