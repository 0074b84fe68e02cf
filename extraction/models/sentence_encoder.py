"""A pretrained sentence encoder, run quantised on one core by CTranslate2."""

import itertools
import json
import os
import string
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TypedDict

import numpy as np

from extraction.similarity import unit_length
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
_LONGEST_WORD = 6  # tokens, of a word in a passage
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
        """The encoder of the converted model in this folder."""
        description = _description(folder)
        return cls(name, description["fingerprint"], frozenset(description["languages"]) or _EVERY_LANGUAGE, folder)

    def encode(self, texts: Sequence[str]) -> Floats:
        """One row of length 1 for each text: shape (texts, dimensions)."""
        return _loaded(self.folder, os.getpid()).encode(texts)

    def encode_words(self, passages: Sequence[Sequence[str]]) -> Floats:
        """One row of length 1 for each word of each passage in turn, as that passage uses the word."""
        return _loaded(self.folder, os.getpid()).encode_words(passages)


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
        _, states = next(self._run([self._tokens("a")]))
        self._dimensions = self._pooled(states).shape[1]

    def encode(self, texts: Sequence[str]) -> Floats:
        vectors = np.empty((len(texts), self._dimensions), np.float32)
        for rows, states in self._run([self._tokens(text) for text in texts]):
            vectors[rows] = self._pooled(states)
        return vectors

    def encode_words(self, passages: Sequence[Sequence[str]]) -> Floats:
        opening, *_, closing = self._tokens("a")
        space = self._tokenizer.token_to_id("▁")

        @cache
        def word_tokens(word: str) -> list[int]:
            # A space is a token of its own only where running text has none: before a comma, or in Japanese.
            return [token for token in self._tokens(word)[1:-1] if token != space][:_LONGEST_WORD] or [closing]

        by_word = [list(map(word_tokens, passage)) for passage in passages]
        sums = {}
        for rows, states in self._run([[opening, *itertools.chain(*words), closing] for words in by_word]):
            for row, of_tokens in zip(rows, states, strict=True):
                starts = np.cumsum([0, *map(len, by_word[row][:-1])])
                sums[row] = np.add.reduceat(of_tokens[1:-1], starts)
        return unit_length(np.concatenate([sums[row] for row in range(len(passages))]))

    def _run(self, texts: list[list[int]]) -> Iterator[tuple[list[int], Floats]]:
        """Batch by batch: the places of some texts, and their tokens' vectors of shape (texts, tokens, dimensions)."""
        # A batch has texts of one length. It then needs no padding, and a vector does not depend on its batch.
        rows_by_length = defaultdict(list)
        for row, tokens in enumerate(texts):
            rows_by_length[len(tokens)].append(row)
        for length, rows in rows_by_length.items():
            size = _BATCH_TOKENS // length
            for start in range(0, len(rows), size):
                batch = rows[start : start + size]
                yield batch, np.array(self._network.forward_batch([texts[row] for row in batch]).last_hidden_state)

    def _tokens(self, text: str) -> list[int]:
        text = text.strip().encode(errors="replace").decode()  # the tokenizer refuses half a surrogate pair
        return self._tokenizer.encode(text.lower() if self._description["lowers_case"] else text).ids or [0]

    def _pooled(self, states: Floats) -> Floats:
        vectors = POOLINGS[self._description["pooling"]](states)
        for number, activation in enumerate(self._description["dense_activations"]):
            vectors = vectors @ self._dense[f"weight{number}"].T + self._dense[f"bias{number}"]
            if activation == "Tanh":
                vectors = np.tanh(vectors)
        return unit_length(vectors)


@cache
def _loaded(folder: Path, process: int) -> _Model:
    """The model, loaded once in each process: it runs in a thread of its own, which a forked child does not have."""
    return _Model(folder)
