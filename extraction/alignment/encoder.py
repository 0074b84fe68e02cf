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
from extraction.store import Record, Store, name_for, save, stored
from extraction.terms.term import Term
from extraction.values import Floats, once

_DISTRIBUTION = "fast-universal-sentence-encoder"
# Those that it was trained on, as its package lists them. Its vectors for any other would mislead.
LANGUAGES = frozenset("ar de en es fr it ja ko nl pl pt ru th tr zh".split())
_DIMENSIONS = 512
SHARDS = 8  # of the stored vectors; workers fill them side by side
_WORTH_READING = 1000  # unknown texts, which other workers may have stored meanwhile
# BLAS rounds a very small batch differently, and a text's vector should not depend on what was asked with it.
# With AVX2 it also rounds by a row's place in the batch, which no filler evens out: a cosine moves by about 1e-5.
_FILLER = ["a"] * 32


@cache
def is_installed() -> bool:
    return installed([_DISTRIBUTION]) is not None


def uses_encoder(task: Task) -> bool:
    """Whether the combined method does."""
    return task.options.encoder and is_installed() and {task.source.code, task.target.code} <= LANGUAGES


@cache
def version() -> str:
    return metadata.version(_DISTRIBUTION)


@cache
def _model() -> Any:
    from usem3 import USE

    return USE(threads=1)


def load() -> None:
    """Loads the model now, so that processes that are forked later share it."""
    _computed([])


def _computed(texts: list[str]) -> Floats:
    return _model().encode(texts + _FILLER)[: len(texts)].astype(np.float16)


def _shard_of(text: str) -> int:
    return zlib.crc32(text.encode()) % SHARDS


def _shard_name(number: int) -> str:
    return name_for("encoder", version(), number)


def _shard(number: int, store: Store) -> Record:
    return stored(store, _shard_name(number)) or {"texts": [], "vectors": np.empty((0, _DIMENSIONS), np.float16)}


def store_shard(number: int, texts: Iterable[str], store: Store) -> None:
    """Adds to the store those of the texts that belong in this shard, for every process and for later runs."""
    known = _shard(number, store)
    if new := sorted({text for text in texts if _shard_of(text) == number}.difference(known["texts"])):
        vectors = np.vstack([known["vectors"], _computed(new)])
        save(store, _shard_name(number), {"texts": known["texts"] + new, "vectors": vectors})


@once
def _remembered(store: Store) -> dict[str, Floats]:
    return {}


def _recall(store: Store) -> None:
    for number in range(SHARDS):
        shard = _shard(number, store)
        _remembered(store).update(zip(shard["texts"], shard["vectors"], strict=True))


def encode(texts: Sequence[str], store: Store) -> Floats:
    """Shape (texts, 512), rows of length 1. What the store lacks is computed, and only remembered by this process."""
    known = _remembered(store)
    if not known or sum(text not in known for text in texts) > _WORTH_READING:
        _recall(store)
    if new := sorted({text for text in texts if text not in known}):
        known.update(zip(new, _computed(new), strict=True))
    return np.array([known[text] for text in texts], np.float32).reshape(-1, _DIMENSIONS)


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
