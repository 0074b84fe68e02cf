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
from extraction.tokens import Integers

_DISTRIBUTION = "fast-universal-sentence-encoder"
_DIMENSIONS = 512
_SHARDS = 8  # of the cache; workers fill them side by side


def is_installed() -> bool:
    return installed([_DISTRIBUTION]) is not None


@cache
def _model() -> Any:
    from usem3 import USE

    return USE(threads=1)


def _shard_of(text: str) -> int:
    return zlib.crc32(text.encode()) % _SHARDS


def _shard(number: int, store: Store) -> tuple[str, Record]:
    name = name_for("encoder", metadata.version(_DISTRIBUTION), number)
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
            fresh = _model().encode(new).astype(np.float16)
            known = {"texts": known["texts"] + new, "vectors": np.vstack([known["vectors"], fresh])}
            store.put(name, pack(known))
        place = {text: row for row, text in enumerate(known["texts"])}
        vectors[rows] = known["vectors"][[place[texts[row]] for row in rows]]
    return vectors


def meaning_reason(similarity: float) -> Message:
    return Message("Close in meaning for the multilingual encoder ({percent}%)", percent=round(100 * similarity))


class Encoder(ScoringMethod):
    def __init__(self, task: Task) -> None:
        super().__init__(task)
        self.targets = encode([task.target.texts[unit] for unit in task.pool], task.store)
        self.sources: dict[int, Floats] = {}

    def vectors(self, sources: Integers) -> Floats:
        if new := [unit for unit in sources.tolist() if unit not in self.sources]:
            texts = [self.task.source.texts[unit] for unit in new]
            self.sources.update(zip(new, encode(texts, self.task.store), strict=True))
        return np.array([self.sources[unit] for unit in sources.tolist()]).reshape(-1, _DIMENSIONS)

    def scores(self, sources: Integers) -> Floats:
        return self.vectors(sources) @ self.targets.T

    def explain(self, sources: Integers, targets: list[list[int]]) -> Iterable[list[list[Message]]]:
        for vector, units in zip(self.vectors(sources), targets, strict=True):
            yield [[meaning_reason(value)] for value in (self.targets[self.task.column[units]] @ vector).tolist()]
