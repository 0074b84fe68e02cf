"""A corpus is read in pieces of bounded size, which workers can share. merging.py puts them together."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, fields

import numpy as np

from extraction.languages.base import Language
from extraction.store import Record
from extraction.terms.spotting.hashing import Hashes, concatenation_hashes, scrambled
from extraction.terms.spotting.keys import token_keys
from extraction.terms.spotting.patterns import spot
from extraction.terms.spotting.repair import repaired
from extraction.tokens import Chunk, Tokens, chunks
from extraction.values import Integers

# About half a million words: enough for the votes of repair.py, which are taken within a piece.
PIECE_CHARACTERS = 3_000_000


@dataclass(frozen=True, eq=False, repr=False)
class Piece:
    """A part of a corpus, with its spans counted.

    A span is an occurrence of a word or of a pattern. Spans with the same key are one term.
    """

    tokens: Tokens  # repaired
    written: Integers  # each token's form before the repair
    # One item a key.
    keys: Hashes  # ascending
    counts: Integers
    sizes: Integers  # of its shortest span: the last token less the first
    # One item a span, ordered by key and then by position.
    first: Integers
    last: Integers
    # One item for each way in which a key is written and tagged.
    spellings: Hashes
    examples: Integers  # its first span
    spelling_counts: Integers

    def to_record(self) -> Record:
        """The piece as arrays and JSON values."""
        own = {column.name: getattr(self, column.name) for column in fields(self)[1:]}
        return own | vars(self.tokens)

    @classmethod
    def from_record(cls, record: Record) -> "Piece":
        """The piece that `to_record` stored."""
        tokens = Tokens.from_record({column.name: record[column.name] for column in fields(Tokens)})
        return cls(tokens, *(record[column.name] for column in fields(cls)[1:]))


def in_pieces(parts: Iterable[Chunk]) -> Iterator[list[Chunk]]:
    """The chunks of each piece. Where a piece ends depends only on where it starts."""
    piece: list[Chunk] = []
    size = 0
    for chunk in parts:
        piece.append(chunk)
        size += len(chunk.text)
        if size >= PIECE_CHARACTERS:
            yield piece
            piece, size = [], 0
    if piece:
        yield piece


def piece_at(texts: Sequence[str], document: int, offset: int) -> list[Chunk]:
    """The chunks of the piece that starts there. No other document is read."""
    later = (Chunk(number, *chunk) for number in range(document, len(texts)) for chunk in chunks(texts[number]))
    return next(in_pieces(chunk for chunk in later if chunk[:2] >= (document, offset)))


def read_piece(written: Tokens, language: Language) -> Piece:
    """The piece of these tokens: they are repaired, and their spans are found and counted by key."""
    tokens = repaired(written, language) if len(written) else written
    first, last = spot(tokens, language)
    hashes = _key_hashes(tokens, language, first, last)
    order = np.lexsort((first, hashes))
    hashes, first, last = hashes[order], first[order], last[order]
    keys, starts, counts = np.unique(hashes, return_index=True, return_counts=True)
    sizes = np.minimum.reduceat(last - first, starts).astype(np.uint8)

    spellings = concatenation_hashes([f"{string} " for string in tokens.strings], tokens.form, first, last)
    spellings += concatenation_hashes([chr(letter) for letter in range(128)], tokens.tag, first, last)
    _, examples, spelling_counts = np.unique(spellings + scrambled(hashes), return_index=True, return_counts=True)
    of_spellings = spellings[examples], examples.astype(np.int32), spelling_counts.astype(np.int32)
    return Piece(tokens, written.form, keys, counts.astype(np.int32), sizes, first, last, *of_spellings)


def _key_hashes(tokens: Tokens, language: Language, first: Integers, last: Integers) -> Hashes:
    """Of the text of each span's key, and so the same in every piece."""
    keys, alone, in_phrase = token_keys(tokens, language)
    is_word = first == last
    hashes = concatenation_hashes(keys, in_phrase, first, last)
    hashes[is_word] = concatenation_hashes(keys, alone, first[is_word], last[is_word])
    return hashes
