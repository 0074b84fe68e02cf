"""The vectors of words as a corpus uses them. Alone, "bit" is a small piece; among reins and bridles it is not."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from numpy.typing import NDArray

from extraction.models.encodings import Encodings
from extraction.similarity import ones, unit_length
from extraction.store import Record, Store, cached, name_for
from extraction.terms.index import TermIndex
from extraction.terms.term import NO_UNIT, Term
from extraction.values import Floats, Integers

PARTS = 3  # of a corpus's passages; workers encode them side by side
_PASSAGE = 14  # tokens
_MOST_PASSAGES = 3000
_MOST_WORDS = 6000  # for which passages are sought
_ENOUGH = 4  # passages of one word


class WordVectors:
    """The two vectors of any word of one language: in its passages, and alone."""

    def __init__(self, index: TermIndex, encodings: Encodings, store: Store) -> None:
        self._index, self._encodings = index, encodings
        parts = [encoded_passages(index, encodings, store, part) for part in range(PARTS)]
        units = np.concatenate([part["units"] for part in parts])
        self.words = sorted({index.texts[unit] for unit in units.tolist()})  # those that have passages
        self._rows = {word: row for row, word in enumerate(self.words)}
        owners = ((self._rows[index.texts[unit]], place) for place, unit in enumerate(units.tolist()))
        sums = np.concatenate([part["sums"] for part in parts], dtype=np.float32)
        self._in_context = unit_length(ones(owners, (len(self.words), len(units))) @ sums)

    def are_seen(self, words: Sequence[str]) -> NDArray[np.bool_]:
        """Whether each word has passages."""
        return np.array([word in self._rows for word in words], bool)

    def alone(self, words: Sequence[str]) -> Floats:
        """One row of length 1 for each word, out of context."""
        return self._encodings.of(words)

    def in_context(self, words: Sequence[str]) -> Floats:
        """One row of length 1 for each word. A word without passages is a passage itself."""
        vectors = self._in_context[[self._rows.get(word, 0) for word in words]]
        if unseen := [[word] for word in words if word not in self._rows]:
            vectors[~self.are_seen(words)] = self._encodings.encoder.encode_words(unseen)
        return vectors


def words_of(index: TermIndex, term: Term) -> list[str]:
    """The term's content words. Those that a hyphen joins count each for itself."""
    words: list[str] = []
    for unit, lemma in zip(term.words, term.lemmas, strict=True):
        if unit == NO_UNIT:
            words.append(lemma)
        else:
            words += [index.texts[piece] for piece in (index.pieces[unit] if "-" in index.texts[unit] else [unit])]
    return words


def encoded_passages(index: TermIndex, encodings: Encodings, store: Store, part: int) -> Record:
    """For one of the PARTS: the `units` of the words in its passages, and the `sums` of their vectors there."""
    name = name_for("models", "passages", index.name, encodings.encoder.fingerprint, part)
    return cached(store, name, partial(_encode, index, encodings, part))


def _encode(index: TermIndex, encodings: Encodings, part: int) -> Record:
    tokens = index.tokens
    starts = _chosen_passages(index)[part::PARTS] * _PASSAGE
    # A corpus of one passage has two empty parts, which encode it all the same.
    spans = [range(start, min(start + _PASSAGE, len(tokens))) for start in starts.tolist() or [0]]
    vectors = encodings.encoder.encode_words([[tokens.strings[tokens.form[n]] for n in span] for span in spans])
    at = index.word_at[np.concatenate(spans)]
    places = np.flatnonzero(at != NO_UNIT)
    units, owner = np.unique(at[places], return_inverse=True)
    sums = ones(zip(owner.tolist(), places.tolist(), strict=True), (len(units), len(at))) @ vectors
    return {"units": units, "sums": sums.astype(np.float16)}


def _chosen_passages(index: TermIndex) -> Integers:
    """The numbers of the passages to encode: one for each of the best words, then a second, and so on."""
    words = np.flatnonzero((index.length == 1) & (index.frequency > 0))
    merit = index.frequency[words] * (0.1 + index.termhood[words])
    wanted = words[np.argsort(-merit, kind="stable")[:_MOST_WORDS]].tolist()
    counts = np.zeros(len(index) + 1, np.int64)  # of chosen passages; the last item is NO_UNIT's
    chosen: set[int] = set()
    for least in range(1, _ENOUGH + 1):
        for word in wanted:
            if counts[word] >= least or len(chosen) == _MOST_PASSAGES:
                continue
            # Each round looks in another stretch of the corpus, where the word may be used otherwise.
            passages = index.occurrences(word)[0] // _PASSAGE
            start = len(passages) * (2 * least - 1) // (2 * _ENOUGH)
            new = next((one for one in np.roll(passages, -start)[:_ENOUGH].tolist() if one not in chosen), None)
            if new is not None:
                chosen.add(new)
                counts[index.word_at[new * _PASSAGE : (new + 1) * _PASSAGE]] += 1
    return np.array(sorted(chosen), np.int64)
