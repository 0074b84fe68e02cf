"""A spaCy tagging network, run with numpy for the same labels in a third of the time.

A word's embedding does not depend on its neighbours, so it is computed once for each word.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Word = tuple[str, bool]  # as written, and whether a space follows

_ROWS_AT_ONCE = 768  # more would fall out of the processor's cache


class Network:
    def __init__(self, nlp: Any, component: str) -> None:
        self.vocab = nlp.vocab
        tok2vec = nlp.get_pipe("tok2vec").model
        self.embed = tok2vec.get_ref("embed")
        nodes = list(tok2vec.get_ref("encode").walk(order="dfs_pre"))
        self.layers = [
            # The maxout's pieces side by side, as one matrix.
            (
                maxout.get_param("W").transpose(2, 1, 0).reshape(maxout.get_dim("nI"), -1).copy(),
                maxout.get_param("b").T.ravel(),
                norm.get_param("G"),
                norm.get_param("b"),
            )
            for maxout, norm in zip(
                *([n for n in nodes if n.name == name] for name in ("maxout", "layernorm")), strict=True
            )
        ]
        classifier = nlp.get_pipe(component)
        output = next(node for node in classifier.model.walk() if node.has_param("W"))
        self.weights, self.biases = output.get_param("W").T.copy(), output.get_param("b")
        self.labels: Sequence[str] = classifier.labels

    def classify(self, sentences: Sequence[Sequence[Word]]) -> list[int]:
        """The place in `labels` of every word, one sentence after another."""
        from spacy.tokens import Doc

        # Blank rows keep the sentences apart: each layer sees one word further.
        depth = len(self.layers)
        known: dict[Word, int] = {}
        rows = [0] * depth
        for sentence in sentences:
            rows += [known.setdefault(word, len(known) + 1) for word in sentence] + [0] * depth
        if not known:
            return []
        (embedded,) = self.embed.predict([Doc(self.vocab, [form for form, _ in known], [space for _, space in known])])
        table, stream = np.vstack([np.zeros_like(embedded[:1]), embedded]), np.array(rows)
        labels = [
            self._labels(table[stream[start - depth : start + _ROWS_AT_ONCE + depth]])
            for start in range(depth, len(rows) - depth, _ROWS_AT_ONCE)
        ]
        return np.concatenate(labels)[stream[depth:-depth] > 0].tolist()

    def _labels(self, vectors: NDArray[np.float32]) -> NDArray[np.integer]:
        """Each layer loses the row at either end, which lacks a neighbour."""
        width = vectors.shape[1]
        for weights, biases, gain, shift in self.layers:
            pieces = np.hstack([vectors[:-2], vectors[1:-1], vectors[2:]]) @ weights
            pieces += biases
            hidden = pieces[:, :width].copy()
            for start in range(width, pieces.shape[1], width):
                np.maximum(hidden, pieces[:, start : start + width], out=hidden)
            hidden -= hidden.mean(axis=1, keepdims=True)
            hidden /= np.sqrt(np.einsum("ij,ij->i", hidden, hidden) / width + 1e-8)[:, None]
            hidden *= gain
            hidden += shift
            vectors = hidden + vectors[1:-1]
        return (vectors @ self.weights + self.biases).argmax(axis=1)
