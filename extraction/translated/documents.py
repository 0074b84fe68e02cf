"""Which documents translate each other.

Three tests, each dearer than the last: similar vocabulary or size, anchors that come in order, and an alignment
of the sentences. Documents that are merely on one subject seldom get past the second.
"""

from collections.abc import Collection, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from extraction.similarity import Comparer
from extraction.tokens import spread
from extraction.translated.anchors import Landmarks, anchors, beats_chance, landmarks, longest_chain
from extraction.translated.beads import Text
from extraction.translated.sentence_corpus import SentenceCorpus, incidence
from extraction.translated.sentences import Alignment, align_sentences
from extraction.values import Integers

Numbers = tuple[int, int]  # of a source document and a target document

_BY_VOCABULARY, _BY_SIZE = 3, 2  # candidates for each document
_FEW_ANCHORS = 16  # whose order proves nothing
_SIMILAR_SIZE = 1.5
_MOST_UNEQUAL = 50  # times as many sentences
_LEAST_SHARE = 0.5  # of the shorter document's sentences
_LEAST_EVIDENCE = 12.0  # log-odds
_WORST_BEAD = -4.0
_MARGIN = 20  # sentences


class Match(NamedTuple):
    """Two documents that translate each other, by their numbers, with their sentence pairs."""

    source: int
    target: int
    sentences: Integers  # as SentencePairs.sentences


class _Shelf:
    """One side's documents, read with a rough dictionary. `links` has shape (own words, the other side's)."""

    def __init__(self, side: SentenceCorpus, documents: Sequence[int], links: sparse.csr_array) -> None:
        self.side, self.documents = side, documents
        self.ranges = {document: side.sentences_of(document) for document in documents}
        self.sizes = {document: found.stop - found.start for document, found in self.ranges.items()}
        self.words = side.bags.copy()
        self.words.data *= np.diff(links.indptr)[self.words.indices] > 0
        self.words.eliminate_zeros()
        self.translations = (self.words @ links).sign()
        self.is_taken = np.zeros(len(side.lengths), bool)
        self.landmarks = cache(self._landmarks)

    def _landmarks(self, document: int) -> Landmarks:
        return landmarks(self.words[self.ranges[document]])

    def text(self, sentences: slice) -> Text:
        return Text(self.side.lengths[sentences], self.words[sentences], self.translations[sentences])

    def free(self, document: int) -> int:
        """How many of its sentences are in no pair yet."""
        return self.sizes[document] - np.count_nonzero(self.is_taken[self.ranges[document]])

    def are_free(self, ranges: Integers) -> np.ndarray:
        owner, sentences = spread(ranges[:, 0], ranges[:, 1])
        return np.bincount(owner, self.is_taken[sentences], len(ranges)) == 0

    def by_document(self, bags: sparse.csr_array) -> sparse.csr_array:
        count = len(self.side.lengths)
        members = incidence(self.side.document, np.arange(count), (int(self.side.document[-1]) + 1, count))
        return (members[list(self.documents)] @ bags).log1p()

    def measurements(self) -> np.ndarray:
        """Shape (documents, 2): the logarithms of its sentences, and of its length in the side's mean sentences."""
        lengths = self.side.lengths / self.side.lengths.mean()
        return np.log([(self.sizes[document], lengths[self.ranges[document]].sum()) for document in self.documents])


class Matcher:
    """One pass over the documents with one rough dictionary. Each named document must have a sentence."""

    def __init__(
        self,
        sides: tuple[SentenceCorpus, SentenceCorpus],
        documents: tuple[Sequence[int], Sequence[int]],
        links: sparse.csr_array,
        reliability: float,
    ) -> None:
        self.links, self.reliability = links, reliability
        self.source = _Shelf(sides[0], documents[0], links)
        self.target = _Shelf(sides[1], documents[1], links.T.tocsr())

    def matches(self, forced: Sequence[Numbers], forbidden: Collection[Numbers]) -> list[Match]:
        """The pairs of documents that translate each other: the forced ones, and then those found.

        A document may be in several pairs, as a book is with its chapters, but a sentence is in one only.
        """
        found = [self._match(*pair, is_forced=True) for pair in forced]
        settled = {*forced, *forbidden}
        found += [self._match(*pair, is_forced=False) for pair in self._candidates() if pair not in settled]
        return [match for match in found if match]

    def _candidates(self) -> list[Numbers]:
        """The pairs of documents that are worth aligning, the likeliest first."""
        source, target = self.source, self.target
        ours, theirs = source.by_document(source.words), target.by_document(target.translations)
        users = ours.sign().sum(axis=0) + theirs.sign().sum(axis=0)
        rarity = np.log((ours.shape[0] + theirs.shape[0] + 1) / np.maximum(users, 1)).astype(np.float32)
        ours, theirs = ours.multiply(rarity).tocsr(), theirs.multiply(rarity).tocsr()
        forward = Comparer(theirs, "cosine").nearest(ours, _BY_VOCABULARY)
        cosines = forward.maximum(Comparer(ours, "cosine").nearest(theirs, _BY_VOCABULARY).T).tocoo()
        order = np.argsort(-cosines.data, kind="stable")
        places = list(zip(cosines.row[order].tolist(), cosines.col[order].tolist(), strict=True))
        # Where the two languages have no word in common, sizes are all that there is to start from.
        ranks = list(range(1, min(_BY_SIZE, len(target.documents)) + 1))
        _, nearest = KDTree(target.measurements()).query(source.measurements(), ranks)
        places += [place for columns in nearest.T.tolist() for place in enumerate(columns)]
        return [(source.documents[row], target.documents[column]) for row, column in dict.fromkeys(places)]

    def _match(self, ours: int, theirs: int, is_forced: bool) -> Match | None:
        shorter, longer = sorted((self.source.sizes[ours], self.target.sizes[theirs]))
        needed = 0 if is_forced else _LEAST_SHARE * shorter
        if not is_forced and longer > _MOST_UNEQUAL * shorter:
            return None
        if min(self.source.free(ours), self.target.free(theirs)) < needed:
            return None
        points = anchors(self.source.landmarks(ours), self.target.landmarks(theirs), self.links)
        chain = longest_chain(points)
        if not beats_chance(len(chain), len(points)) or not len(chain):
            if not is_forced and (len(points) >= _FEW_ANCHORS or longer > _SIMILAR_SIZE * shorter):
                return None
            chain = chain[:0]
        alignment = self._align(self.source.ranges[ours], self.target.ranges[theirs], chain)
        beads = alignment.beads[(alignment.is_sure | is_forced) & (alignment.gains > _WORST_BEAD)]
        beads = beads[self.source.are_free(beads[:, :2]) & self.target.are_free(beads[:, 2:])]
        covered = (beads[:, 1::2] - beads[:, ::2]).sum(axis=0).max()
        if not is_forced and (covered < needed or alignment.evidence < _LEAST_EVIDENCE):
            return None
        for first, end, other_first, other_end in beads.tolist():
            self.source.is_taken[first:end] = self.target.is_taken[other_first:other_end] = True
        return Match(ours, theirs, beads)

    def _align(self, ours: slice, theirs: slice, chain: Integers) -> Alignment:
        """The alignment of two ranges of sentences, which are numbered as in the corpora."""
        origin = np.array([ours.start, theirs.start])
        start, end = np.zeros(2, np.int64), np.array([ours.stop, theirs.stop]) - origin
        if len(chain):  # then what lies far beyond the other document's ends need not be looked at
            start = np.maximum(chain[0] - 2 * chain[0, ::-1] - _MARGIN, 0)
            end = np.minimum(chain[-1] + 2 * (end - chain[-1])[::-1] + _MARGIN, end)
        first, last = (origin + start).tolist(), (origin + end).tolist()
        source, target = self.source.text(slice(first[0], last[0])), self.target.text(slice(first[1], last[1]))
        alignment = align_sentences(source, target, chain - start, self.reliability)
        return alignment._replace(beads=alignment.beads + np.repeat(first, 2))
