"""A spaCy model's tagging network. Everything that depends on how thinc lays it out is in this file."""

from collections.abc import Sequence
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

Word = tuple[str, bool]  # as written, and whether a space follows

_ROWS_AT_ONCE = 768  # more would fall out of the processor's cache
# Words whose label depends on their neighbours, so that a network that was misread labels some of them otherwise.
_PROBES = (
    "They can can the fish that fish for flies , and the light flies light on it .",
    "Le garde ferme la porte de la ferme et la porte , car il la garde en été .",
)


class Network(Protocol):
    labels: Sequence[str]

    def classify(self, sentences: Sequence[Sequence[Word]]) -> list[int]:
        """The place in `labels` of every word, one sentence after another."""


def load_network(nlp: Any, component: str) -> Network:
    """The fast way to run the component, or spaCy's own if the model is not built as the fast way expects."""
    own = SpacyNetwork(nlp, component)
    probes = [[(word, True) for word in sentence.split()] for sentence in _PROBES]
    try:
        fast = NumpyNetwork(nlp, component)
        agrees = fast.classify(probes) == own.classify(probes)
    except (AttributeError, LookupError, ValueError):
        return own
    return fast if agrees else own


class SpacyNetwork:
    """Runs the network through spaCy's public interface."""

    def __init__(self, nlp: Any, component: str) -> None:
        self.vocab = nlp.vocab
        self.tok2vec = nlp.get_pipe("tok2vec")
        self.classifier = nlp.get_pipe(component)
        self.labels: Sequence[str] = self.classifier.labels

    def classify(self, sentences: Sequence[Sequence[Word]]) -> list[int]:
        from spacy.tokens import Doc

        docs = (Doc(self.vocab, [form for form, _ in words], [space for _, space in words]) for words in sentences)
        return [int(label) for doc in self.tok2vec.pipe(docs) for label in self.classifier.predict([doc])[0]]


class NumpyNetwork:
    """Runs a MaxoutWindowEncoder's weights with numpy, for spaCy's labels in a third of the time.

    A word's embedding does not depend on its neighbours, so it is computed once for each word.
    """

    def __init__(self, nlp: Any, component: str) -> None:
        self.vocab = nlp.vocab
        tok2vec = nlp.get_pipe("tok2vec").model
        self.embed = tok2vec.get_ref("embed")
        # A layer is known by what it holds: only a maxout has pieces, and only a normalisation has a gain.
        nodes = list(tok2vec.get_ref("encode").walk(order="dfs_pre"))
        maxouts = [node for node in nodes if node.has_dim("nP")]
        norms = [node for node in nodes if node.has_param("G")]
        self.layers = [
            # The maxout's pieces side by side, as one matrix.
            (
                maxout.get_param("W").transpose(2, 1, 0).reshape(maxout.get_dim("nI"), -1).copy(),
                maxout.get_param("b").T.ravel(),
                norm.get_param("G"),
                norm.get_param("b"),
            )
            for maxout, norm in zip(maxouts, norms, strict=True)
        ]
        classifier = nlp.get_pipe(component)
        output = classifier.model.get_ref("softmax")
        self.weights, self.biases = output.get_param("W").T.copy(), output.get_param("b")
        self.labels: Sequence[str] = classifier.labels

    def classify(self, sentences: Sequence[Sequence[Word]]) -> list[int]:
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
