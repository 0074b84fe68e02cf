"""A spaCy model's tagging network. Everything that depends on how thinc lays it out is in this file."""

from collections.abc import Callable, Sequence
from typing import Any, Protocol

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

Word = tuple[str, bool]  # as written, and whether a space follows
Test = Callable[[str], object]
Vectors = NDArray[np.float32]

_ROWS_AT_ONCE = 768  # more would fall out of the processor's cache
_MOST_EMBEDDINGS = 100_000
# Words whose label depends on their neighbours, so that a network that was misread labels some of them otherwise.
_PROBES = (
    "They can can the fish that fish for flies , and the light flies light on it .",
    "Le garde ferme la porte de la ferme et la porte , car il la garde en été .",
)


class Network(Protocol):
    """Gives each word of a sentence one of a model's `labels`."""

    labels: Sequence[str]

    def classify(self, sentences: Sequence[Sequence[Word]], is_settled: Test | None = None) -> list[int]:
        """The place in `labels` of every word, one sentence after another. A settled word may get any."""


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

    def classify(self, sentences: Sequence[Sequence[Word]], is_settled: Test | None = None) -> list[int]:
        """The place in `labels` of every word, one sentence after another."""
        from spacy.tokens import Doc

        docs = (Doc(self.vocab, [form for form, _ in words], [space for _, space in words]) for words in sentences)
        return [int(label) for doc in self.tok2vec.pipe(docs) for label in self.classifier.predict([doc])[0]]


class NumpyNetwork:
    """Runs a MaxoutWindowEncoder's weights with numpy, for spaCy's labels in a fraction of the time.

    A word's embedding does not depend on its neighbours, so it is computed once for each word. And each
    layer is only run where the next one will look.
    """

    def __init__(self, nlp: Any, component: str) -> None:
        self.vocab = nlp.vocab
        tok2vec = nlp.get_pipe("tok2vec").model
        self.embed = tok2vec.get_ref("embed")
        self._embeddings: dict[Word, Vectors] = {}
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

    def classify(self, sentences: Sequence[Sequence[Word]], is_settled: Test | None = None) -> list[int]:
        """The place in `labels` of every word. Those that `is_settled` accepts are skipped, and may get any."""
        # Blank rows keep the sentences apart: each layer sees one word further.
        depth = len(self.layers)
        known: dict[Word, int] = {}
        rows = [0] * depth
        for sentence in sentences:
            rows += [known.setdefault(word, len(known) + 1) for word in sentence] + [0] * depth
        if not known:
            return []
        stream = np.array(rows)
        is_open = np.array([False, *(not (is_settled and is_settled(form)) for form, _ in known)])[stream]
        vectors = self._embedded(list(known))[stream]
        for number, layer in enumerate(self.layers, 1):
            reach = np.ones(2 * (depth - number) + 1, bool)
            vectors = _run_layer(vectors, np.flatnonzero(np.convolve(is_open, reach, "same")), *layer)
        labels = np.zeros(len(stream), np.int64)
        labels[is_open] = (vectors[is_open] @ self.weights + self.biases).argmax(axis=1)
        return labels[stream > 0].tolist()

    def _embedded(self, words: list[Word]) -> Vectors:
        """A blank row, and one for each word."""
        from spacy.tokens import Doc

        if len(self._embeddings) > _MOST_EMBEDDINGS:
            self._embeddings.clear()
        # BLAS rounds a very small batch differently, and a word's vector must not depend on what came before.
        new = [word for word in words if word not in self._embeddings]
        batch = new + [("a", True)] * 32
        (fresh,) = self.embed.predict([Doc(self.vocab, [form for form, _ in batch], [space for _, space in batch])])
        self._embeddings.update(zip(new, fresh, strict=False))
        return np.array([np.zeros_like(fresh[0]), *map(self._embeddings.__getitem__, words)])


def _run_layer(
    vectors: Vectors, rows: NDArray[np.integer], weights: Vectors, biases: Vectors, gain: Vectors, shift: Vectors
) -> Vectors:
    """The vectors with these rows moved on by one layer, each from itself and its two neighbours."""
    width = vectors.shape[1]
    windows = sliding_window_view(vectors.ravel(), 3 * width)[::width]
    result = vectors.copy()
    for start in range(0, len(rows), _ROWS_AT_ONCE):
        block = rows[start : start + _ROWS_AT_ONCE]
        pieces = windows[block - 1] @ weights
        pieces += biases
        hidden = pieces[:, :width].copy()
        for column in range(width, pieces.shape[1], width):
            np.maximum(hidden, pieces[:, column : column + width], out=hidden)
        hidden -= hidden.mean(axis=1, keepdims=True)
        hidden /= np.sqrt(np.einsum("ij,ij->i", hidden, hidden) / width + 1e-8)[:, None]
        hidden *= gain
        hidden += shift
        result[block] += hidden
    return result
