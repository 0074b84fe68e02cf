"""A task's sentence pairs as one value, and what goes into finding them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from scipy import sparse

from extraction.store import Record
from extraction.values import Integers, freeze


class DocumentInfo(NamedTuple):
    """What the index does not keep of a document. The fields are those of `formats.documents.Document`."""

    digest: str
    file_id: str = ""
    segments: Sequence[Sequence[int]] = ()  # unit, start and end


class Corrections(NamedTuple):
    """An owner's word on pairs of documents, each a source digest and a target digest. Forbidding wins."""

    forced: Sequence[tuple[str, str]] = ()
    forbidden: Sequence[tuple[str, str]] = ()


UNCORRECTED = Corrections()

Origin = Literal["file", "found", "forced"]  # "file" for the two sides of a bilingual file


class DocumentPair(NamedTuple):
    """Two documents that translate each other, and how much of them was aligned."""

    source: str  # a digest
    target: str
    origin: Origin
    sentence_pairs: int  # repeated ones included
    source_share: float  # of the document's sentences that are in those pairs
    target_share: float


@dataclass(frozen=True, eq=False, repr=False)
class SentencePairs:
    """The aligned sentences and words of two corpora. No sentence is in two pairs, and no two pairs are alike."""

    name: str  # in the store; stands for everything that they were found from
    documents: tuple[DocumentPair, ...]
    sentences: Integers  # shape (pairs, 4): first source sentence, the one after the last, and the same for the target
    # Shape (source tokens, target tokens). See words.py.
    forward: sparse.csr_array
    backward: sparse.csr_array

    def __post_init__(self) -> None:
        freeze(self.sentences, self.forward, self.backward)

    def __len__(self) -> int:
        return len(self.sentences)

    def to_record(self) -> Record:
        """The fields, as a store takes them."""
        return dict(vars(self))

    @classmethod
    def from_record(cls, record: Record) -> "SentencePairs":
        """The sentence pairs that `to_record` gave this record for."""
        documents = tuple(DocumentPair(*row) for row in record["documents"])
        return cls(record["name"], documents, record["sentences"], record["forward"], record["backward"])


NO_PAIRS = SentencePairs("", (), np.empty((0, 4), np.int32), sparse.csr_array((0, 0)), sparse.csr_array((0, 0)))
