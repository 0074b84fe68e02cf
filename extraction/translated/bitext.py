"""Terms in sentence pairs: where they are used, and which target terms their words are aligned with."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse

from extraction.languages import tags
from extraction.terms.index import TermIndex, occurrences_of
from extraction.terms.phrases import look_up, phrase_key
from extraction.terms.term import NO_UNIT, Term
from extraction.terms.units.forms import spelling_at
from extraction.tokens import spread
from extraction.translated.sentence_corpus import SentenceCorpus, covering, incidence
from extraction.translated.sentence_pairs import SentencePairs
from extraction.values import Floats, Integers

_LINKED = 0.5
_LONGEST_PHRASE = 8  # tokens
_MOST_PHRASES = 3
_PHRASE_SHARE = 0.15  # of a term's uses
_JOINERS = frozenset("-‐'’/・&")


@dataclass(frozen=True, eq=False, repr=False)
class Uses:
    """The uses of some terms, ordered by term and then by pair.

    A use is a term in a sentence pair, however often it occurs there.
    """

    term: Integers  # for each use, the term's place in the list that was asked about
    pair: Integers
    repeats: Integers  # its occurrences
    size: Floats  # the words of one occurrence
    tokens: sparse.csr_array  # shape (uses, tokens), with a 1 for each of its words
    pairs: sparse.csr_array  # shape (terms, pairs), with a 1 for each use

    @cached_property
    def counts(self) -> Integers:
        """For each term, the number of sentence pairs that have it."""
        return np.diff(self.pairs.indptr)

    @cached_property
    def by_token(self) -> sparse.csr_array:
        """`tokens` transposed, with shape (tokens, uses)."""
        return self.tokens.T.tocsr()

    def of(self, term: int) -> slice:
        """The range of the uses of the term at this place."""
        return slice(self.pairs.indptr[term], self.pairs.indptr[term + 1])

    def trust(self, terms: Sequence[Term]) -> Floats:
        """For each term, how far its sentence pairs can be trusted, from 0 to 1.

        A few sentence pairs say little about a term that is mostly used in other text.
        """
        paired = np.bincount(self.term, self.repeats, len(terms))
        doubt = np.log(np.maximum([term.frequency for term in terms], 1) / np.maximum(paired, 1)) / 2
        return (self.counts / np.maximum(self.counts + doubt, 1)).astype(np.float32)


class Matches(NamedTuple):
    """The source uses and target uses that have aligned words, one item a match, ordered by source use."""

    source: Integers
    target: Integers
    recall: Floats  # the share of the source term's words that are aligned with the target term
    precision: Floats  # the reverse

    @property
    def fit(self) -> Floats:
        """How well each match's two terms cover each other, from 0 to 1.

        It is low for a part of the translation, and for a phrase that holds more.
        """
        return self.recall * self.precision


class Half:
    """One language of the sentence pairs."""

    def __init__(self, index: TermIndex, ranges: Integers) -> None:
        self.index, self.ranges = index, ranges
        self.side = SentenceCorpus(index)
        self.pair_of = np.full(len(self.side.lengths), -1, np.int32)  # for each sentence
        pair, sentences = spread(ranges[:, 0], ranges[:, 1])
        self.pair_of[sentences] = pair

    def uses(self, terms: Sequence[Term]) -> Uses:
        """The uses of these terms in the sentence pairs."""
        return self._uses(*occurrences_of(terms), len(terms))

    @cached_property
    def unit_uses(self) -> Uses:
        """The uses of all the index's units, each at the place of its own number."""
        return self._uses(self.index.unit, self.index.first, self.index.last, len(self.index))

    def _uses(self, term: Integers, first: Integers, last: Integers, count: int) -> Uses:
        pair = self.pair_of[self.index.tokens.sentence[first]]
        is_paired = pair >= 0
        term, first, last, pair = term[is_paired], first[is_paired], last[is_paired], pair[is_paired]
        keys = term.astype(np.int64) * len(self.ranges) + pair
        _, example, use, repeats = np.unique(keys, return_index=True, return_inverse=True, return_counts=True)
        occurrence, tokens = spread(first, last + 1)
        is_word = self.side.word_at[tokens] != NO_UNIT
        words = incidence(use[occurrence[is_word]], tokens[is_word], (len(example), len(self.side.word_at)))
        size = np.maximum(np.diff(words.indptr) / repeats, 1).astype(np.float32)
        term, pair = term[example], pair[example]
        return Uses(term, pair, repeats, size, words, incidence(term, pair, (count, len(self.ranges))))


class Bitext:
    """Two indexes with their sentence pairs, of which there must be some."""

    def __init__(self, source: TermIndex, target: TermIndex, pairs: SentencePairs) -> None:
        self.source, self.target = Half(source, pairs.sentences[:, :2]), Half(target, pairs.sentences[:, 2:])
        # Forward as the real part and backward as the imaginary, so that one product sums both.
        self._links = (pairs.forward + 1j * pairs.backward).astype(np.complex64)
        self._is_joiner = np.array([string in _JOINERS for string in target.tokens.strings])

    def matches(self, ours: Uses, theirs: Uses) -> Matches:
        """The uses of source terms and of target terms whose words are aligned."""
        linked = (ours.tokens @ self._links @ theirs.by_token).tocoo()
        source, target = linked.row, linked.col
        times = np.minimum(ours.repeats[source], theirs.repeats[target]).astype(np.float32)
        recall = np.minimum(linked.data.real / (times * ours.size[source]), 1)
        precision = np.minimum(linked.data.imag / (times * theirs.size[target]), 1)
        return Matches(source, target, recall, precision)

    def mean_fits(self, ours: Uses, theirs: Uses) -> sparse.csr_array:
        """Each source term's mean fit with each target term over its uses, with shape (source terms, target terms)."""
        matches = self.matches(ours, theirs)
        rows, columns = ours.term[matches.source], theirs.term[matches.target]
        shares = (matches.fit / ours.counts[rows]).astype(np.float32)
        return sparse.csr_array((shares, (rows, columns)), shape=(len(ours.counts), len(theirs.counts)))

    def phrases(self, ours: Uses) -> list[list[Term]]:
        """For each source term, the stretches that its words are often aligned with and that no pattern caught."""
        index = self.target.index
        by_term: list[Counter[str]] = [Counter() for _ in ours.counts]
        spellings: dict[tuple[int, str], str] = {}
        for use, first, last in self._stretches(ours).tolist():
            text = spelling_at(index.tokens, index.language, first, last, 1).text
            term = int(ours.term[use])
            by_term[term][spellings.setdefault((term, phrase_key(index.language, text)), text)] += 1
        phrases = []
        for counted, total in zip(by_term, ours.counts.tolist(), strict=True):
            usual = [text for text, count in counted.most_common(_MOST_PHRASES) if count >= _PHRASE_SHARE * total]
            phrases.append([phrase for text in usual if (phrase := look_up(index, text, loosely=False))])
        return phrases

    def _stretches(self, ours: Uses) -> Integers:
        """Shape (stretches, 3): a use, and the first and last target token that it is aligned with."""
        tokens = self.target.index.tokens
        linked = ours.tokens @ self._links
        linked.data = np.maximum(linked.data.real, linked.data.imag) >= _LINKED
        linked.eliminate_zeros()
        linked.sort_indices()
        counts = np.diff(linked.indptr)
        use = np.flatnonzero((counts > 1) & (ours.repeats == 1))
        first, last = linked.indices[linked.indptr[use]], linked.indices[linked.indptr[use + 1] - 1]
        is_short = (last - first < _LONGEST_PHRASE) & (tokens.sentence[first] == tokens.sentence[last])
        use, first, last = use[is_short], first[is_short], last[is_short]

        spans = covering(first, last + 1, len(tokens))
        is_word = self.target.side.word_at != NO_UNIT
        is_break = tokens.tagged(tags.BREAK) & ~is_word & ~self._is_joiner[tokens.form]
        is_whole = (spans @ is_break == 0) & (counts[use] >= 0.65 * (spans @ is_word))
        is_new = ~np.isin(first.astype(np.int64) << 32 | last, self._unit_spans)
        return np.stack([use, first, last], axis=1)[is_whole & is_new]

    @cached_property
    def _unit_spans(self) -> Integers:
        index = self.target.index
        return (index.first.astype(np.int64) << 32 | index.last)[index.last > index.first]
