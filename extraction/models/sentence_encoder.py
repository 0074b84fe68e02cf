"""A pretrained sentence encoder, run quantised on one core by CTranslate2."""

import itertools
import json
import os
import string
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TypedDict

import numpy as np

from extraction.values import Floats

QUANTISATION = "int8"
# The files of a converted model, beside CTranslate2's own.
DESCRIPTION = "encoder.json"
TOKENIZER = "tokenizer.json"
DENSE = "dense.npz"

# From shape (texts, tokens, dimensions) to (texts, dimensions).
POOLINGS: dict[str, Callable[[Floats], Floats]] = {
    "mean": lambda tokens: tokens.mean(axis=1),
    "max": lambda tokens: tokens.max(axis=1),
    "cls": lambda tokens: tokens[:, 0],
}
_BATCH_TOKENS = 512
_EVERY_LANGUAGE = frozenset(map("".join, itertools.product(string.ascii_lowercase, repeat=2)))


class Description(TypedDict):
    """What a converted model says of itself."""

    fingerprint: str
    languages: list[str]  # empty if its card names none
    pooling: str
    dense_activations: list[str]  # one for each layer after the pooling
    lowers_case: bool
    longest: int  # tokens; a longer text is cut


@dataclass(frozen=True)
class SentenceEncoder:
    """An `Encoder` for the converted model in a folder."""

    name: str
    fingerprint: str
    languages: frozenset[str]
    folder: Path

    @classmethod
    def from_folder(cls, name: str, folder: Path) -> "SentenceEncoder":
        description = _description(folder)
        return cls(name, description["fingerprint"], frozenset(description["languages"]) or _EVERY_LANGUAGE, folder)

    def encode(self, texts: Sequence[str]) -> Floats:
        """One row of length 1 for each text: shape (texts, dimensions)."""
        return _loaded(self.folder, os.getpid()).encode(texts)


def _description(folder: Path) -> Description:
    return json.loads((folder / DESCRIPTION).read_text())


class _Model:
    def __init__(self, folder: Path) -> None:
        import ctranslate2
        from tokenizers import Tokenizer, Truncation

        self._description = _description(folder)
        tokenizer = Tokenizer.from_file(folder / TOKENIZER)
        tokenizer.padding = None
        tokenizer.truncation = Truncation(self._description["longest"])
        self._tokenizer = tokenizer.compile()
        self._network = ctranslate2.Encoder(str(folder), compute_type=QUANTISATION, intra_threads=1)
        self._dense = dict(np.load(folder / DENSE))
        self._dimensions = self._vectors([self._tokens("a")]).shape[1]

    def encode(self, texts: Sequence[str]) -> Floats:
        tokens = [self._tokens(text) for text in texts]
        # A batch has texts of one length. It then needs no padding, and a vector does not depend on its batch.
        rows_by_length = defaultdict(list)
        for row, numbers in enumerate(tokens):
            rows_by_length[len(numbers)].append(row)
        vectors = np.empty((len(texts), self._dimensions), np.float32)
        for length, rows in rows_by_length.items():
            size = _BATCH_TOKENS // length
            for start in range(0, len(rows), size):
                batch = rows[start : start + size]
                vectors[batch] = self._vectors([tokens[row] for row in batch])
        return vectors

    def _tokens(self, text: str) -> list[int]:
        text = text.strip().encode(errors="replace").decode()  # the tokenizer refuses half a surrogate pair
        return self._tokenizer.encode(text.lower() if self._description["lowers_case"] else text).ids or [0]

    def _vectors(self, batch: list[list[int]]) -> Floats:
        output = self._network.forward_batch(batch)
        vectors = POOLINGS[self._description["pooling"]](np.array(output.last_hidden_state))
        for number, activation in enumerate(self._description["dense_activations"]):
            vectors = vectors @ self._dense[f"weight{number}"].T + self._dense[f"bias{number}"]
            if activation == "Tanh":
                vectors = np.tanh(vectors)
        return vectors / np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-12)


@cache
def _loaded(folder: Path, process: int) -> _Model:
    """The model, loaded once in each process: it runs in a thread of its own, which a forked child does not have."""
    return _Model(folder)
