"""One side's documents as files, and the steps that make their index. None of them needs the other side."""

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NotRequired, TypedDict

from extraction import indexing
from extraction.formats.documents.document import digest_of
from extraction.store import Store
from extraction.terms.index import TermIndex
from extraction.terms.spotting.pieces import piece_at
from extraction.tokens import chunks
from extraction.translated.sentence_pairs import DocumentInfo
from extraction.values import PickledByFields


class DocumentInput(TypedDict):
    """A document as a run is given it. The runs of release 1.0.0 lack the last three keys."""

    name: str
    file: str  # of its text, in UTF-8
    chunks: list[str]  # their digests
    words: int
    digest: NotRequired[str]
    file_id: NotRequired[str]
    segments: NotRequired[str]  # a JSON file, or "" for an ordinary document


class SideInput(TypedDict):
    """One language's documents as a run is given them.

    A target side may have none. If there is no target language either, it has the source's language.
    """

    language: str
    index: str  # its name in the store
    documents: list[DocumentInput]


@dataclass(frozen=True, eq=False)
class CorpusFiles(PickledByFields):
    """A side, with the way to read its files and the store for what is computed from them."""

    side: SideInput
    read: Callable[[str], bytes]
    store: Store

    @property
    def texts(self) -> Sequence[str]:
        """The documents' texts. Each is read when it is needed."""
        return indexing.Texts([document["file"] for document in self.side["documents"]], self.read)

    @cached_property
    def index(self) -> TermIndex:
        """The side's index. It is made now if the store lacks it."""
        if not self.side["documents"]:
            return TermIndex.empty(self.side["language"], self.side["index"])
        return indexing.index_corpus(self.side["index"], self.texts, self.side["language"], self.store)

    def infos(self) -> list[DocumentInfo]:
        """What pairing needs to know of each document. A memory goes by its file id, as two may share a side."""
        infos = []
        for document in self.side["documents"]:
            file_id, segments = document.get("file_id", ""), document.get("segments")
            key = file_id or document.get("digest") or digest_of(self.read(document["file"]).decode())
            infos.append(DocumentInfo(key, file_id, json.loads(self.read(segments)) if segments else []))
        return infos

    @cached_property
    def _chunks_of(self) -> Callable[[str], list[tuple[int, str]]]:
        """A function that gives a file's chunks. It keeps the last file's, which may be spread over many steps."""
        return lru_cache(1)(lambda file: list(chunks(self.read(file).decode())))

    # The steps, which plan.py names.

    def tag(self, parts: Sequence[tuple[str, int]]) -> None:
        """Stores the tokens of some chunks. Each part is a document's file, and the number of a chunk in it."""
        for file, number in parts:
            _, text = self._chunks_of(file)[number]
            indexing.tag_chunk(text, self.side["language"], self.store)

    def read_piece(self, document: int, offset: int) -> None:
        """Stores the occurrences in the piece that starts at this place."""
        indexing.store_piece(piece_at(self.texts, document, offset), self.side["language"], self.store)

    def extract(self) -> None:
        """Stores the index."""
        indexing.store_index(self.side["index"], self.texts, self.side["language"], self.store)
