"""One corpus as alignment sees it: documents of sentences, and sentences of words."""

import re
from functools import cached_property

import numpy as np
from scipy import sparse

from extraction.languages import tags
from extraction.spelling import lower
from extraction.terms.index import TermIndex
from extraction.terms.term import NO_UNIT
from extraction.tokens import spread
from extraction.values import Integers


class SentenceCorpus:
    """An index as sentences of numbered words.

    Its words are the index's one-word units, and after those its numbers, codes and words masked as noise.
    """

    def __init__(self, index: TermIndex) -> None:
        self.index = index
        tokens = index.tokens
        # The first token of each sentence, and the number of tokens at the end.
        self.starts = np.append(tokens.sentence_starts(), len(tokens))
        self.lengths = tokens.end[self.starts[1:] - 1] - tokens.start[self.starts[:-1]]  # in characters
        self.document = tokens.document[self.starts[:-1]]  # of each sentence

        self.word_at = index.word_at.copy()  # for each token; NO_UNIT for grammar and punctuation
        is_other = tokens.tagged(tags.NUMBER + tags.BREAK) & (self.word_at == NO_UNIT)
        others: dict[str, int] = {}
        word_of_form = np.full(len(tokens.strings), NO_UNIT, np.int32)
        for form in np.unique(tokens.form[is_other]).tolist():
            if plain := re.sub(r"[\W_]", "", lower(tokens.strings[form])):  # so that 1,5 is 1.5
                word_of_form[form] = others.setdefault(plain, len(index) + len(others))
        self.word_at[is_other] = word_of_form[tokens.form[is_other]]
        self.texts = (*index.texts, *others)
        self.word_tokens = np.flatnonzero(self.word_at != NO_UNIT).astype(np.int32)
        self.frequency = np.bincount(self.word_at[self.word_tokens], minlength=len(self.texts))

    @cached_property
    def bags(self) -> sparse.csr_array:
        """A matrix of shape (sentences, words), with a 1 where the sentence has the word."""
        sentences = self.index.tokens.sentence[self.word_tokens]
        return incidence(sentences, self.word_at[self.word_tokens], (len(self.lengths), len(self.texts)))

    def sentences_of(self, document: int) -> slice:
        """The range of the sentences of the document with this number."""
        return slice(*np.searchsorted(self.document, np.array([document, document + 1], self.document.dtype)).tolist())

    def bags_of(self, ranges: Integers) -> sparse.csr_array:
        """A matrix of shape (ranges, words), with a 1 where a range of sentences has the word."""
        return (covering(ranges[:, 0], ranges[:, 1], len(self.lengths)) @ self.bags).sign()


def incidence(rows: Integers, columns: Integers, shape: tuple[int, int]) -> sparse.csr_array:
    """A matrix with a 1 at each of these places, however often it is named."""
    places = rows.astype(np.int32), columns.astype(np.int32)
    return sparse.csr_array((np.ones(len(rows), np.float32), places), shape=shape).sign()


def covering(starts: Integers, ends: Integers, size: int) -> sparse.csr_array:
    """A matrix of shape (ranges, size), with a 1 for each number of each range."""
    columns = spread(starts, ends)[1].astype(np.int32)
    row_starts = np.append(0, np.cumsum(ends - starts)).astype(np.int32)
    return sparse.csr_array((np.ones(len(columns), np.float32), columns, row_starts), shape=(len(starts), size))
