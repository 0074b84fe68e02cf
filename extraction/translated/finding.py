"""From two corpora to their sentence pairs: the units of bilingual files, and the documents that match."""

import zlib
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from extraction.spelling import lower
from extraction.terms.index import TermIndex
from extraction.terms.spotting.hashing import Hashes, scrambled
from extraction.tokens import spread
from extraction.translated import rough_dictionary
from extraction.translated.documents import Match, Matcher, Numbers
from extraction.translated.sentence_corpus import SentenceCorpus
from extraction.translated.sentence_pairs import (
    NO_PAIRS,
    Corrections,
    DocumentInfo,
    DocumentPair,
    Origin,
    SentencePairs,
)
from extraction.translated.words import align_words
from extraction.values import Integers

_ENOUGH_LINKS = 500  # from dictionaries and bilingual files, to do without the encoder
# The chance that a word is translated as the rough dictionary says, before and after it learns from the documents.
_FIRST_RELIABILITY, _LATER_RELIABILITY = 0.35, 0.55
_MOST_PASSES = 4


@dataclass(frozen=True)
class Corpus:
    """One side's index, with what is known of its documents."""

    index: TermIndex
    documents: Sequence[DocumentInfo]  # in the order in which they were indexed

    @cached_property
    def sentences(self) -> SentenceCorpus:
        """The same corpus, as sentences of words."""
        return SentenceCorpus(self.index)


def find_sentence_pairs(
    name: str,
    corpora: tuple[Corpus, Corpus],
    corrections: Corrections,
    listed: Collection[tuple[int, int]],
    encode: rough_dictionary.Encode | None,
) -> SentencePairs:
    """The sentence pairs of two corpora, with their words aligned. `listed` has the dictionaries' pairs of units."""
    sides = corpora[0].sentences, corpora[1].sentences
    forbidden = set(_numbered(corpora, corrections.forbidden))
    forced = [pair for pair in _numbered(corpora, corrections.forced) if pair not in forbidden]
    of_files = [match for match in _bilingual_files(corpora) if match[:2] not in forbidden]
    known = rough_dictionary.listed(*sides, listed)
    alike = rough_dictionary.spelled_alike(*sides)

    ours, theirs = (_ordinary(corpora[side], {match[side] for match in of_files}) for side in (0, 1))
    matches: list[Match] = []
    if ours and theirs:
        links = known + rough_dictionary.learned(*sides, _joined(of_files))
        if encode and links.nnz < _ENOUGH_LINKS:
            links += rough_dictionary.close_in_meaning(*sides, encode)
        forced = [(source, target) for source, target in forced if source in ours and target in theirs]
        matches = _match_documents(sides, (ours, theirs), (links + alike).sign(), forced, forbidden)

    documents = [_describe(corpora, match, "file") for match in of_files]
    documents += [_describe(corpora, match, "forced" if match[:2] in forced else "found") for match in sorted(matches)]
    if not documents:
        return SentencePairs(name, (), NO_PAIRS.sentences, NO_PAIRS.forward, NO_PAIRS.backward)
    pairs = _each_once(sides, _joined([*of_files, *sorted(matches)]))
    return SentencePairs(name, tuple(documents), pairs, *align_words(*sides, pairs, known + alike))


def _numbered(corpora: tuple[Corpus, Corpus], pairs: Sequence[tuple[str, str]]) -> list[Numbers]:
    """Digests as documents' numbers. A pair with a document that is not there is left out."""
    ours, theirs = ({info.digest: number for number, info in enumerate(corpus.documents)} for corpus in corpora)
    return sorted({(ours[source], theirs[target]) for source, target in pairs if source in ours and target in theirs})


def _ordinary(corpus: Corpus, in_files: Collection[object]) -> list[int]:
    return [number for number in np.unique(corpus.sentences.document).tolist() if number not in in_files]


def _bilingual_files(corpora: tuple[Corpus, Corpus]) -> Iterator[Match]:
    source, target = corpora
    by_file = {info.file_id: number for number, info in enumerate(target.documents) if info.file_id}
    for number, info in enumerate(source.documents):
        other = by_file.pop(info.file_id, None)
        if other is not None:
            (units, ours), (other_units, theirs) = _segments(source, number), _segments(target, other)
            _, here, there = np.intersect1d(units, other_units, return_indices=True)
            yield Match(number, other, np.hstack([ours[here], theirs[there]]))


def _segments(corpus: Corpus, document: int) -> tuple[Integers, Integers]:
    """The unit of each segment that has a sentence, and its range of sentences. A line end always ends a sentence."""
    side = corpus.sentences
    segments = np.array(corpus.documents[document].segments, np.int64).reshape(-1, 3)
    sentences = side.sentences_of(document)
    ranges = sentences.start + np.searchsorted(corpus.index.tokens.start[side.starts[sentences]], segments[:, 1:])
    has_sentence = ranges[:, 1] > ranges[:, 0]
    return segments[has_sentence, 0], ranges[has_sentence]


def _match_documents(
    sides: tuple[SentenceCorpus, SentenceCorpus],
    documents: tuple[Sequence[int], Sequence[int]],
    seeds: sparse.csr_array,
    forced: Sequence[Numbers],
    forbidden: Collection[Numbers],
) -> list[Match]:
    """The documents that translate each other.

    Each pass learns words from the pairs of the last, for as long as that finds far more.
    """
    matches = Matcher(sides, documents, seeds, _FIRST_RELIABILITY).matches(forced, forbidden)
    for _ in range(_MOST_PASSES - 1):
        pairs = _joined(matches)
        learned = rough_dictionary.learned(*sides, pairs)
        if not learned.nnz:
            break
        reliability = _LATER_RELIABILITY if learned.nnz >= _ENOUGH_LINKS else _FIRST_RELIABILITY
        matches = Matcher(sides, documents, (seeds + learned).sign(), reliability).matches(forced, forbidden)
        if len(_joined(matches)) < 1.5 * len(pairs):
            break
    return matches


def _joined(matches: Sequence[Match]) -> Integers:
    return np.vstack([NO_PAIRS.sentences, *(match.sentences for match in matches)]).astype(np.int32)


def _each_once(sides: tuple[SentenceCorpus, SentenceCorpus], pairs: Integers) -> Integers:
    """The sentence pairs without those that repeat an earlier one, or were left untranslated."""
    ours, theirs = _hashes(sides[0], pairs[:, :2]), _hashes(sides[1], pairs[:, 2:])
    first = np.sort(np.unique(ours + scrambled(theirs), return_index=True)[1])
    return pairs[first[ours[first] != theirs[first]]]


def _hashes(side: SentenceCorpus, ranges: Integers) -> Hashes:
    """A hash of the text of each range of sentences, whatever its case and spacing."""
    tokens = side.index.tokens
    of_strings = np.array([zlib.crc32(lower(string).encode()) for string in tokens.strings], np.int64)
    starts = side.starts[ranges[:, 0]]
    owner, positions = spread(starts, side.starts[ranges[:, 1]])
    hashes = np.zeros(len(ranges), np.uint64)
    np.add.at(hashes, owner, scrambled(of_strings[tokens.form[positions]] + ((positions - starts[owner]) << 32)))
    return hashes


def _describe(corpora: tuple[Corpus, Corpus], match: Match, origin: Origin) -> DocumentPair:
    digests, shares = [], []
    for corpus, number, ranges in zip(corpora, match[:2], np.hsplit(match.sentences, 2), strict=True):
        sentences = corpus.sentences.sentences_of(number)
        digests.append(corpus.documents[number].digest)
        shares.append(round(int(np.diff(ranges).sum()) / max(sentences.stop - sentences.start, 1), 3))
    return DocumentPair(digests[0], digests[1], origin, len(match.sentences), shares[0], shares[1])
