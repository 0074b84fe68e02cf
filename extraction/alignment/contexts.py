"""Context vectors: which words each unit occurs with, and how strongly."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.special import xlogy

from extraction.store import Record
from extraction.terms.index import TermIndex, in_batches, occurrences_of
from extraction.terms.term import NO_UNIT, Term
from extraction.values import Floats, Integers

_STORED = ("measure", "window", "damp", "frequency", "kept_before", "document", "ending", "column_totals")


def association(measure: str, together: Floats, row: Floats, column: Floats, total: float) -> Floats:
    """Each pair's association, from its count and its margins. Never negative: avoiding a word is no context."""
    a, b, c = together, row - together, column - together
    d = np.maximum(total - a - b - c, 0)
    if measure == "log-likelihood":
        cells = sum(xlogy(cell, cell) for cell in (a, b, c, d, a + b + c + d))
        margins = sum(xlogy(margin, margin) for margin in (a + b, a + c, b + d, c + d))
        weights = np.where(a * d > b * c, cells - margins, 0)
    elif measure == "odds-ratio":
        weights = np.log((a + 0.5) * (d + 0.5) / ((b + 0.5) * (c + 0.5)))
    else:
        power = 3 if measure == "cubed-mutual-information" else 1
        weights = np.log(a**power * total / (row * column))
    return np.maximum(weights, 0)


class Contexts:
    """The context vectors of a corpus's terms.

    Dimensions are unit numbers: the words seen twice or more, their pieces, and the given `phrases`.

    `window` counts such words on each side, within a document; None means the sentence and its two
    neighbours. `span` limits the corpus to a range of tokens. With `damp`, weights are log(1 + association):
    otherwise one or two contexts decide a similarity.
    """

    def __init__(
        self,
        index: TermIndex,
        measure: str,
        window: int | None,
        phrases: Iterable[int] = (),
        span: range | None = None,
        damp: bool = False,
    ) -> None:
        self.index, self.measure, self.window, self.damp = index, measure, window, damp
        tokens = index.tokens
        self.span = span = span or range(len(tokens))
        within = self._within(index.first, index.last)
        self.frequency = index.frequency - np.bincount(index.unit[~within], minlength=len(index))
        word = index.word_at
        is_kept = (word >= 0) & (self.frequency > 1)[word]
        is_kept[: span.start] = is_kept[span.stop :] = False
        kept = np.flatnonzero(is_kept).astype(np.int32)
        self.kept_before = np.cumsum(np.append(False, is_kept), dtype=np.int32)
        self.document = np.append(tokens.document[kept], np.int32(-1))

        is_phrase = within & np.isin(np.arange(len(index)), list(phrases))[index.unit] & (index.first != index.last)
        phrase_units = index.unit[is_phrase]
        split = [pieces if index.length[unit] == 1 < len(pieces) else () for unit, pieces in enumerate(index.pieces)]
        for participle, verb in index.verbs.items():  # dictionaries list the verb
            split[participle] = (verb,)
        with_pieces = sparse.eye_array(len(index), dtype=np.float32, format="csr") + index.incidence(split)

        def dimensions(places: int, of_words: Integers, of_phrases: Integers) -> sparse.csr_array:
            at = np.concatenate([of_words, np.clip(of_phrases, 0, places - 1)])
            return _counts(at, np.concatenate([word[kept], phrase_units]), (places, len(index))) @ with_pieces

        if window is None:
            sentences = int(tokens.sentence[-1]) + 1
            inside = dimensions(sentences, tokens.sentence[kept], tokens.sentence[index.first[is_phrase]])
            follows = (np.diff(tokens.document[tokens.sentence_starts()]) == 0).astype(np.float32)
            band = sparse.diags_array([follows, np.ones(sentences), follows], offsets=(-1, 0, 1), dtype=np.float32)
            self.around = band.tocsr() @ inside
        else:
            places = np.arange(len(kept), dtype=np.int32)
            self.ending = dimensions(len(kept) + 1, places, self.kept_before[index.last[is_phrase] + 1] - 1)
            starts = self.kept_before[index.first[is_phrase]]
            self.starting = dimensions(len(kept) + 1, places, starts) if len(starts) else self.ending
        words = index.terms(np.unique(word[kept]))
        totals = (self.counts(batch).sum(axis=0, dtype=np.float64) for batch in in_batches(words))
        self.column_totals = sum(totals, np.zeros(len(index)))

    def to_record(self) -> Record:
        """The contexts, to be stored. Only for those in a window, with no phrases and no span."""
        return {name: vars(self)[name] for name in _STORED}

    @classmethod
    def from_record(cls, index: TermIndex, record: Record) -> "Contexts":
        """The contexts that `to_record` stored."""
        contexts = cls.__new__(cls)
        vars(contexts).update(record, index=index, span=range(len(index.tokens)), starting=record["ending"])
        return contexts

    def _within(self, first: Integers, last: Integers) -> NDArray[np.bool_]:
        return (first >= self.span.start) & (last < self.span.stop)

    def counts(self, terms: Sequence[Term]) -> sparse.csr_array:
        """Shape (terms, units): how often each unit is near each term. A term is not its own context."""
        index = self.index
        rows, first, last = occurrences_of(terms)
        within = self._within(first, last)
        rows, first, last = rows[within], first[within], last[within]
        own: list[tuple[int, ...]] = [() if term.unit is None else (term.unit,) for term in terms]
        if self.window is None:
            counts = _counts(rows, index.tokens.sentence[first], (len(terms), self.around.shape[0])) @ self.around
            for row, term in enumerate(terms):
                own[row] += tuple(word for word in term.words + term.pieces if word != NO_UNIT)
        else:
            counts = sparse.csr_array((len(terms), len(index)), dtype=np.float32)
            shape = (len(terms), len(self.document))
            steps = np.arange(self.window, dtype=np.int32)
            left, right = self.kept_before[first, None] - 1 - steps, self.kept_before[last + 1, None] + steps
            for places, dimensions in ((left, self.ending), (right, self.starting)):
                near = self.document[np.clip(places, -1, shape[1] - 1)] == index.tokens.document[first, None]
                counts += _counts(np.repeat(rows, near.sum(axis=1)), places[near], shape) @ dimensions
        return counts - counts.multiply(index.incidence(own).astype(bool))

    def vectors(self, terms: Sequence[Term]) -> sparse.csr_array:
        """As `counts`, weighted by the association measure."""
        return sparse.vstack([self._weighted(self.counts(batch)) for batch in in_batches(terms)], format="csr")

    def _weighted(self, vectors: sparse.csr_array) -> sparse.csr_array:
        together = vectors.data.astype(np.float64)
        row = np.repeat(vectors.sum(axis=1, dtype=np.float64), np.diff(vectors.indptr))
        column = np.maximum(self.column_totals[vectors.indices], together)
        total = max(float(self.column_totals.sum()), 1)
        weights = association(self.measure, together, row, column, total)
        vectors.data = (np.log1p(weights) if self.damp else weights).astype(np.float32)
        vectors.eliminate_zeros()
        return vectors


def _counts(rows: Integers, columns: Integers, shape: tuple[int, int]) -> sparse.csr_array:
    places = (rows.astype(np.int32), columns.astype(np.int32))
    return sparse.csr_array((np.ones(len(rows), np.float32), places), shape=shape)
