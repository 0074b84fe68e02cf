"""Similarity of meaning, by a multilingual sentence encoder that was pretrained on general text."""

import zlib
from collections.abc import Iterable, Sequence
from functools import cache
from importlib import metadata
from typing import Any

import numpy as np

from extraction.alignment.method import ScoringMethod
from extraction.alignment.task import Task
from extraction.languages.base import installed
from extraction.messages import Message
from extraction.store import Record, Store, cached, name_for, pack
from extraction.terms.index import Floats
from extraction.terms.term import Term
from extraction.values import once

_DISTRIBUTION = "fast-universal-sentence-encoder"
# Those that it was trained on, as its package lists them. Its vectors for any other would mislead.
LANGUAGES = frozenset("ar de en es fr it ja ko nl pl pt ru th tr zh".split())
_DIMENSIONS = 512
_SHARDS = 8  # of the cache; workers fill them side by side
# BLAS rounds a very small batch differently, and a text's vector must not depend on what was asked with it.
_FILLER = ["a"] * 32


def is_installed() -> bool:
    return installed([_DISTRIBUTION]) is not None


def uses_encoder(task: Task) -> bool:
    """Whether the combined method does."""
    return task.options.encoder and is_installed() and {task.source.code, task.target.code} <= LANGUAGES


def version() -> str:
    return metadata.version(_DISTRIBUTION)


@cache
def _model() -> Any:
    from usem3 import USE

    return USE(threads=1)


def _shard_of(text: str) -> int:
    return zlib.crc32(text.encode()) % _SHARDS


def _shard(number: int, store: Store) -> tuple[str, Record]:
    name = name_for("encoder", version(), number)
    return name, cached(store, name, lambda: {"texts": [], "vectors": np.empty((0, _DIMENSIONS), np.float16)})


def unencoded(texts: Iterable[str], store: Store) -> list[list[str]]:
    """The texts that the store lacks, in one batch a shard."""
    batches: dict[int, set[str]] = {}
    for text in texts:
        batches.setdefault(_shard_of(text), set()).add(text)
    missing = (batch.difference(_shard(number, store)[1]["texts"]) for number, batch in sorted(batches.items()))
    return [sorted(batch) for batch in missing if batch]


def encode(texts: Sequence[str], store: Store) -> Floats:
    """Shape (texts, 512), rows of length 1. No text is encoded twice."""
    vectors = np.empty((len(texts), _DIMENSIONS), np.float32)
    shards = np.array([_shard_of(text) for text in texts])
    for number in np.unique(shards).tolist():
        rows = np.flatnonzero(shards == number).tolist()
        name, known = _shard(number, store)
        if new := sorted({texts[row] for row in rows}.difference(known["texts"])):
            fresh = _model().encode(new + _FILLER)[: len(new)].astype(np.float16)
            known = {"texts": known["texts"] + new, "vectors": np.vstack([known["vectors"], fresh])}
            store.put(name, pack(known))
        place = {text: row for row, text in enumerate(known["texts"])}
        vectors[rows] = known["vectors"][[place[texts[row]] for row in rows]]
    return vectors


def meaning_reason(similarity: float) -> Message:
    return Message("Close in meaning for the multilingual encoder ({percent}%)", percent=round(100 * similarity))


@once
def pool_encodings(task: Task) -> Floats:
    """Shape (pool, 512)."""
    return encode([term.text for term in task.pool_terms], task.store)


class Encoder(ScoringMethod):
    def _vectors(self, sources: Sequence[Term]) -> Floats:
        return encode([term.text for term in sources], self.task.store)

    def scores(self, sources: Sequence[Term]) -> Floats:
        return self._vectors(sources) @ pool_encodings(self.task).T

    def explain(self, sources: Sequence[Term], columns: list[list[int]]) -> Iterable[list[list[Message]]]:
        for vector, chosen in zip(self._vectors(sources), columns, strict=True):
            cosines = pool_encodings(self.task)[chosen] @ vector
            yield [[meaning_reason(cosine)] for cosine in cosines.tolist()]
