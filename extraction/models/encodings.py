"""An encoder's vectors, kept in a project's store so that no text is encoded twice."""

import zlib
from collections.abc import Iterable, Sequence

import numpy as np

from extraction.models.encoder import Encoder
from extraction.store import Store, name_for, save, stored
from extraction.values import Floats

SHARDS = 8  # of the stored vectors; workers fill them side by side
_WORTH_READING = 1000  # unknown texts, which other workers may have stored meanwhile


class Encodings:
    """Gives the vectors of texts: from memory, from the store, or else from the encoder."""

    def __init__(self, encoder: Encoder, store: Store) -> None:
        self.encoder, self._store = encoder, store
        self._known: dict[str, Floats] = {}

    def knows(self, *codes: str) -> bool:
        """Whether the encoder was trained on all of these languages."""
        return self.encoder.languages.issuperset(codes)

    def of(self, texts: Sequence[str]) -> Floats:
        """One row of length 1 for each text. What had to be computed is only remembered by this process."""
        if not self._known or sum(text not in self._known for text in texts) > _WORTH_READING:
            for number in range(SHARDS):
                self._known.update(self._shard(number))
        self._known.update(self._computed({text for text in texts if text not in self._known}))
        if not texts:
            return self.of(["a"])[:0]  # which has the right width
        return np.array([self._known[text] for text in texts], np.float32)

    def store_shard(self, number: int, texts: Iterable[str]) -> None:
        """Adds to the store those of the texts that belong in this shard, for every process and for later runs."""
        shard = self._shard(number)
        own = {text for text in texts if zlib.crc32(text.encode()) % SHARDS == number}
        if new := self._computed(own.difference(shard)):
            shard |= new
            save(self._store, self._shard_name(number), {"texts": list(shard), "vectors": np.array([*shard.values()])})

    def _computed(self, texts: set[str]) -> dict[str, Floats]:
        ordered = sorted(texts)
        return dict(zip(ordered, self.encoder.encode(ordered).astype(np.float16), strict=True)) if texts else {}

    def _shard(self, number: int) -> dict[str, Floats]:
        record = stored(self._store, self._shard_name(number))
        return dict(zip(record["texts"], record["vectors"], strict=True)) if record else {}

    def _shard_name(self, number: int) -> str:
        return name_for("encoder", self.encoder.fingerprint, number)


def encodings_in(store: Store, encoder: Encoder | None) -> Encodings | None:
    """The encoder's vectors in this store; None without an encoder."""
    return Encodings(encoder, store) if encoder else None
