"""The sentences in which terms occur."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

import numpy as np

from extraction.terms.index import TermIndex, occurrences_of
from extraction.terms.term import Term

MOST_EXAMPLES = 200


def sentences(index: TermIndex, documents: Iterable[tuple[str, str]]) -> Iterator[tuple[int, str, str]]:
    """Number, document name and text of each sentence, given the documents' names and texts."""
    tokens = index.tokens
    first = tokens.sentence_starts()
    last = np.append(first[1:], len(tokens)) - 1
    owner = tokens.document[first]
    for number, (name, text) in enumerate(documents):
        inside = slice(*np.searchsorted(owner, np.array([number, number + 1], owner.dtype)))
        columns = (tokens.sentence[first[inside]], tokens.start[first[inside]], tokens.end[last[inside]])
        for sentence, start, end in zip(*(column.tolist() for column in columns), strict=True):
            yield sentence, name, text[start:end]


def examples(index: TermIndex, terms: Sequence[Term]) -> Iterator[list[int]]:
    """For each term, a flat list of sentence number, start and end within the sentence.

    Sentences of prose come first, taken from each document in turn.
    """
    tokens = index.tokens
    starts = tokens.sentence_starts()
    term, first, last = occurrences_of(terms)
    sentence = tokens.sentence[first]
    is_new = (np.diff(term, prepend=-1) != 0) | (np.diff(sentence, prepend=-1) != 0)
    term, sentence, first, last = term[is_new], sentence[is_new], first[is_new], last[is_new]
    opens_document = (np.diff(term, prepend=-1) != 0) | (np.diff(tokens.document[first], prepend=-1) != 0)
    places = np.arange(len(term))
    turn = places - np.maximum.accumulate(np.where(opens_document, places, 0))
    order = np.lexsort((turn, ~index.sentences.is_readable[sentence], term))
    origin = tokens.start[starts[sentence]]
    rows = np.stack([sentence, tokens.start[first] - origin, tokens.end[last] - origin], axis=1)[order]
    for start, end in pairwise(np.searchsorted(term, np.arange(len(terms) + 1))):
        yield rows[start : min(end, start + MOST_EXAMPLES)].ravel().tolist()
