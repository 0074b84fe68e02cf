"""Déjean and Gaussier: reach the target side through the concepts of a thesaurus."""

from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import breadth_first_order

from extraction.alignment.contexts import Contexts
from extraction.alignment.published.by_context import ContextMethod
from extraction.alignment.published.direct import Direct
from extraction.alignment.published.interlingual import strongest
from extraction.formats.termbases.skos import Thesaurus
from extraction.messages import Message
from extraction.similarity import Comparer, best_columns, inverse, row_of, row_shares, unit_rows
from extraction.terms.index import TermIndex
from extraction.terms.term import Term
from extraction.values import Floats, Integers


def label_words(index: TermIndex, label: str) -> list[int]:
    """The units of a label's content words; none unless the corpus has them all."""
    language = index.language
    whole = index.find(label, loosely=False)
    if whole is not None:
        return list(index.words[whole])
    words = (word for word in language.split(label) if word not in language.function_words)
    found = [index.find(word, loosely=False) for word in words]
    return [] if None in found else [unit for unit in found if unit is not None]


def concept_vectors(vectors: sparse.csr_array, concepts: Sequence[Sequence[Sequence[int]]]) -> sparse.csr_array:
    """The context vector of each concept.

    A concept is its labels, and a label is rows of `vectors`.

    A label keeps the dimensions that all its words share; both levels are divided by their number.
    """
    labels = [label for concept in concepts for label in concept]
    words = _incidence(labels, vectors.shape[0])
    sharing = words @ vectors.astype(bool).astype(np.float32)
    sharing.data = (sharing.data == np.repeat(words.sum(axis=1), np.diff(sharing.indptr))).astype(np.float32)
    label_vectors = (row_shares(words) @ vectors).multiply(sharing).tocsr()
    ends = np.cumsum([0, *map(len, concepts)])
    return row_shares(_incidence([range(*ends[n : n + 2]) for n in range(len(concepts))], len(labels))) @ label_vectors


def _incidence(rows: Sequence[Sequence[int]], columns: int) -> sparse.csr_array:
    flat = np.array([column for row in rows for column in row], np.int64)
    return sparse.csr_array(
        (np.ones(len(flat), np.float32), flat, np.cumsum([0, *map(len, rows)])), (len(rows), columns)
    )


class Paths:
    """The shortest paths between a thesaurus's concepts.

    Shortest paths over broader and narrower links alike, so several parents and cycles do no harm.
    """

    def __init__(self, size: int, edges: Sequence[tuple[int, int]]) -> None:
        children, parents = np.array([*edges, *(edge[::-1] for edge in edges)], np.int32).reshape(-1, 2).T
        self.graph = sparse.csr_array((np.ones(len(children)), (children, parents)), shape=(size, size))
        self.steps_to = lru_cache(max(64, 50_000_000 // max(size, 1)))(self._steps_to)

    def _steps_to(self, goal: int) -> Integers:
        """Each concept's next step toward `goal`; negative at the goal, and where no path leads."""
        return breadth_first_order(self.graph, goal)[1]

    def between(self, concepts: Sequence[int]) -> set[int]:
        """The concepts, and all those on a shortest path between any two of them."""
        found = set(concepts)
        for place, goal in enumerate(concepts):
            steps = self.steps_to(goal)
            walkers: Integers = np.array(concepts[place + 1 :], np.int64)
            while len(walkers):
                walkers = steps[walkers]
                walkers = walkers[walkers >= 0]
                found.update(walkers.tolist())
        return found


class Flat(ContextMethod):
    """P(t|s) is the sum over the nearest concepts C of P(C|s) P(t|C)."""

    default_neighbours = 50
    # A concept's vector is a sum over common words. Under log-likelihood, all such sums look alike.
    default_association = "mutual-information"

    @property
    def thesaurus(self) -> Thesaurus:
        """The task's thesaurus."""
        assert self.task.knowledge.thesaurus is not None  # checked before the run
        return self.task.knowledge.thesaurus

    def _concept_vectors(self, contexts: Contexts) -> sparse.csr_array:
        index = contexts.index
        concepts = []
        for labels in self.thesaurus.labels_in(index.code):
            found = [label_words(index, label) for label in labels]
            concepts.append([words for words in found if words])
        words = sorted({word for concept in concepts for label in concept for word in label})
        row = {word: place for place, word in enumerate(words)}
        rows = [[[row[word] for word in label] for label in concept] for concept in concepts]
        return concept_vectors(contexts.vectors(index.terms(words)), rows)

    @cached_property
    def to_concepts(self) -> Comparer:
        """What gives the similarities of source vectors with the concepts'."""
        return Comparer(self._concept_vectors(self.source), "cosine")

    @cached_property
    def pool_units(self) -> sparse.csr_array:
        """The pool's context vectors, each of length 1."""
        return unit_rows(self.pool_vectors)

    @cached_property
    def target_concepts(self) -> sparse.csr_array:
        """The concepts' target vectors, scaled so that a product with a row of `pool_units` is P(t|C)."""
        vectors = unit_rows(self._concept_vectors(self.target))
        return sparse.diags_array(inverse(vectors @ self.pool_units.sum(axis=0))).tocsr() @ vectors

    @cached_property
    def direct(self) -> Direct:
        """The direct method, to mix with."""
        return Direct(self.task, self.links, *self.spans)

    def widen(self, nearest: list[int]) -> Iterable[int]:
        """The concepts to use, given the nearest."""
        return nearest

    def concept_weights(self, sources: Sequence[Term]) -> sparse.csr_array:
        """Shape (sources, concepts): P(C|s) for the concepts that each source uses."""
        cosines = self.to_concepts(self.source.vectors(sources)) * (np.diff(self.target_concepts.indptr) > 0)
        nearest = best_columns(cosines, self.task.options.neighbours or self.default_neighbours)
        chosen = [sorted(self.widen(best[row[best] > 0].tolist())) for row, best in zip(cosines, nearest, strict=True)]
        return row_shares(_incidence(chosen, cosines.shape[1]).multiply(cosines).tocsr())

    def context_scores(self, sources: Sequence[Term]) -> Floats:
        mixture = (self.concept_weights(sources) @ self.target_concepts).toarray()
        scores = (self.pool_units @ mixture.T).T
        if mix := self.task.options.mix:
            direct = self.direct.context_scores(sources)
            scores = (1 - mix) * scores + mix * direct * inverse(direct.sum(axis=1))[:, None]
        return scores

    def explain(self, sources: Sequence[Term], columns: list[list[int]]) -> Iterable[list[list[Message]]]:
        weights = self.concept_weights(sources)
        names = self.thesaurus.labels_in(self.task.source.code)
        by_direct = list(self.direct.explain(sources, columns)) if self.task.options.mix else None
        for row, chosen in enumerate(columns):
            concepts, shares = row_of(weights, row)
            support = (self.target_concepts[concepts] @ self.pool_units[chosen].T).toarray().T * shares
            explained = []
            for place, line in enumerate(support):
                shown = ", ".join(names[concept][0] for concept in concepts[strongest(line)])
                reasons = [Message("Both are near the concepts: {concepts}", concepts=shown)] if shown else []
                explained.append(reasons + (by_direct[row][place] if by_direct else []))
            yield explained


class Hierarchical(Flat):
    """Starts from fewer concepts, and adds those that join them in the hierarchy."""

    default_neighbours = 20

    @cached_property
    def paths(self) -> Paths:
        """The paths of the thesaurus's hierarchy."""
        return Paths(len(self.thesaurus.labels), self.thesaurus.edges())

    def widen(self, nearest: list[int]) -> Iterable[int]:
        """The nearest concepts, and those on the paths between them."""
        return self.paths.between(nearest)
