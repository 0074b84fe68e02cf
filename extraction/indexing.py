"""From a corpus's texts to its stored index, in steps that workers can share: chunks, pieces, and their merge."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice
from typing import Any, TypeVar

from extraction.languages import get_language, get_tagger
from extraction.models.weights import fitted_weights
from extraction.store import Record, Store, cached, ensure, name_for
from extraction.terms.extract import extract, index_pieces
from extraction.terms.index import TermIndex
from extraction.terms.spotting.pieces import Piece, in_pieces, read_piece
from extraction.tokens import Chunk, corpus_chunks, digest, tag_chunks, tag_once

File = TypeVar("File")


class Texts(Sequence[str]):
    """The texts of a corpus's documents, each read from its file when it is needed."""

    def __init__(self, files: Sequence[File], read: Callable[[File], bytes]) -> None:
        self._files, self._read = files, read

    def __len__(self) -> int:
        return len(self._files)

    def __getitem__(self, place: Any) -> Any:
        return self._read(self._files[place]).decode()


def tag_chunk(chunk: str, code: str, store: Store) -> None:
    """Tags the chunk, and leaves its tokens in the store."""
    tag_once(chunk, get_language(code), store)


def store_piece(chunks: Sequence[Chunk], code: str, store: Store) -> None:
    """Finds the occurrences in one piece, and leaves them in the store. `in_pieces` gives each piece's chunks."""
    ensure(store, _piece_name(chunks, code), partial(_piece_record, chunks, code, store))


def _from_zero(chunks: Sequence[Chunk]) -> list[Chunk]:
    """The chunks with their documents numbered from 0, so that a piece does not depend on how many come before."""
    return [chunk._replace(document=chunk.document - chunks[0].document) for chunk in chunks]


def _piece_name(chunks: Sequence[Chunk], code: str) -> str:
    parts = [(document, offset, digest(text)) for document, offset, text in _from_zero(chunks)]
    return name_for("pieces", code, get_tagger(code).fingerprint, parts)


def _piece_record(chunks: Sequence[Chunk], code: str, store: Store) -> Record:
    language = get_language(code)
    return read_piece(tag_chunks(_from_zero(chunks), language, store), language).to_record()


def index_name(digests: Sequence[object], code: str) -> str:
    """The index's name in the store. `digests` are JSON values that stand for the documents' texts, in order."""
    return name_for("index", code, get_tagger(code).fingerprint, fitted_weights(None)["termhood"], list(digests))


def store_index(name: str, texts: Sequence[str], code: str, store: Store) -> None:
    """Leaves the index in the store, and does whatever other workers have not done for it.

    `texts` are only read if it has to be made, but then more than once.
    """
    ensure(store, name, partial(_index_record, name, texts, code, store))


def index_corpus(name: str, texts: Sequence[str], code: str, store: Store) -> TermIndex:
    """The corpus's index, from the store. If it is not there, it is made as by `store_index`."""
    return TermIndex.from_record(cached(store, name, partial(_index_record, name, texts, code, store)))


def _index_record(name: str, texts: Sequence[str], code: str, store: Store) -> Record:
    language = get_language(code)
    if not any(islice(in_pieces(corpus_chunks(texts)), 1, 2)):  # as for most corpora: one piece need not be stored
        return extract(tag_chunks(corpus_chunks(texts), language, store), language, name).to_record()

    def pieces() -> Iterator[tuple[int, Piece]]:
        for chunks in in_pieces(corpus_chunks(texts)):
            record = cached(store, _piece_name(chunks, code), partial(_piece_record, chunks, code, store))
            yield chunks[0].document, Piece.from_record(record)

    return index_pieces(pieces, language, name).to_record()
