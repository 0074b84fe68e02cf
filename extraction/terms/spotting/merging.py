"""The pieces of a corpus as one stream of tokens, with the occurrences of the keys that are worth a unit.

Pieces are gone through twice, one at a time: to count their keys, and then to take the spans of those that are kept.
"""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from extraction.npz import Column
from extraction.terms.spotting.hashing import Hashes, scrambled
from extraction.terms.spotting.pieces import Piece
from extraction.tokens import Tokens, TokenStream, spread
from extraction.values import Integers

# Rare phrases are most of a large corpus's keys and almost never its terms. One that is left out can be looked up.
_MOST_PHRASES_SEEN_ONCE = 40_000
_MOST_REPEATED_PHRASES = 100_000
_MOST_WORDS = 150_000

Pieces = Callable[[], Iterable[tuple[int, Piece]]]  # gives each piece in turn, after the number of its first document
Tally = tuple[Hashes, Integers, Integers]  # some hashes, the count of each, and something else that is known of each


class Spans(NamedTuple):
    """Runs of tokens, each with its unit, its first token and its last."""

    unit: Integers
    first: Integers
    last: Integers


class Merged(NamedTuple):
    """The tokens of a whole corpus, and where its units occur."""

    tokens: Tokens
    written: Integers  # each token's form before the repair
    occurrences: Spans  # ordered by unit, and then by position
    spellings: Spans  # an example of each way in which a unit is written and tagged
    spelling_counts: Integers


def merge(pieces: Pieces) -> Merged:
    """The pieces as one corpus, without the keys that are too rare to be kept."""
    keys, counts = _kept_keys(piece for _, piece in pieces())
    unit = np.repeat(np.arange(len(keys), dtype=np.int32), counts)
    first, last = np.empty_like(unit), np.empty_like(unit)
    filled = np.cumsum(counts) - counts  # where each unit's next occurrence goes
    stream, written = TokenStream(), Column(np.int32)
    spellings: list[Tally] = []
    for first_document, piece in pieces():
        start = len(stream)
        written.extend(stream.add(piece.tokens, first_document)[piece.written])
        _, units, own = np.intersect1d(keys, piece.keys, assume_unique=True, return_indices=True)
        ends = np.cumsum(piece.counts)[own]
        key, spans = spread(ends - piece.counts[own], ends)
        places = spread(filled[units], filled[units] + piece.counts[own])[1]
        first[places], last[places] = start + piece.first[spans], start + piece.last[spans]
        filled[units] += piece.counts[own]

        unit_of_span = np.full(len(piece.first), -1)
        unit_of_span[spans] = units[key]
        is_kept = unit_of_span[piece.examples] >= 0
        examples = piece.examples[is_kept]
        hashes = piece.spellings[is_kept] + scrambled(unit_of_span[examples])
        columns = unit_of_span[examples], start + piece.first[examples], start + piece.last[examples]
        spellings = [_summed([*spellings, (hashes, piece.spelling_counts[is_kept], np.stack(columns, axis=1))])]
    _, spelling_counts, rows = spellings[0]
    return Merged(stream.tokens(), written.finished(), Spans(unit, first, last), Spans(*rows.T), spelling_counts)


def _summed(tallies: list[Tally]) -> Tally:
    """Each hash once, ascending, with its total and with what the first tally that has it knows."""
    hashes, counts, known = map(np.concatenate, zip(*tallies, strict=True))
    order = np.argsort(hashes, kind="stable")
    hashes = hashes[order]
    starts = np.flatnonzero(np.append(len(hashes) > 0, hashes[1:] != hashes[:-1]))
    return hashes[starts], np.add.reduceat(counts[order], starts, dtype=np.int32), known[order[starts]]


def _kept_keys(pieces: Iterable[Piece]) -> tuple[Hashes, Integers]:
    """The keys that become units, ascending, and their counts."""
    tally: Tally = np.empty(0, np.uint64), np.empty(0, np.int32), np.empty(0, np.uint8)
    words = np.empty(0, np.uint64)
    for piece in pieces:
        tally = _summed([tally, (piece.keys, piece.counts, piece.sizes)])
        words = np.union1d(words, piece.keys[piece.sizes == 0])
    keys, counts, sizes = tally
    is_word = np.zeros(len(keys), bool)
    is_word[np.searchsorted(keys, words)] = True
    least_of_words = _least_count(counts[is_word], _MOST_WORDS)
    least_of_phrases = max(_least_count(counts[~is_word], _MOST_REPEATED_PHRASES), least_of_words, 2)
    is_kept = counts >= np.where(is_word, least_of_words, least_of_phrases)
    if least_of_phrases == 2:
        # Of the phrases seen once, the shortest are kept.
        is_single = ~is_word & (counts == 1)
        up_to_size = np.cumsum(np.bincount(sizes[is_single]))
        is_kept[is_single] = up_to_size[sizes[is_single]] <= _MOST_PHRASES_SEEN_ONCE
    return keys[is_kept], counts[is_kept]


def _least_count(counts: Integers, most: int) -> int:
    """The lowest count that no more than `most` of these reach."""
    return 1 if len(counts) <= most else int(np.partition(counts, -most - 1)[-most - 1]) + 1
