"""The evidence about a source term and each target on its shortlist."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from extraction.alignment import encoder
from extraction.alignment.cognate import Cognate, similarities
from extraction.alignment.combined import groundwork
from extraction.alignment.combined.analogy import AnalogyEncoder
from extraction.alignment.combined.coverage import Coverage, Segments
from extraction.alignment.combined.traits import Traits
from extraction.alignment.direct import only_columns
from extraction.alignment.parts import Parts, bridge
from extraction.alignment.similarity import Comparer, best_columns, blocks, inverse
from extraction.alignment.task import Link, Task
from extraction.parallel import in_threads
from extraction.terms.index import Floats
from extraction.tokens import Integers

_SHORTLIST = 100
_QUICK_SHORTLIST = 30
_FROM_EACH_SIGNAL = 6


@dataclass
class Shortlist:
    """`targets`, which are units, and every signal have shape (sources, candidates)."""

    sources: Integers
    targets: Integers
    signals: dict[str, Floats]
    carried: sparse.csr_array  # each source's contexts, in target words


class Signals:
    """No signal reads a source term's own dictionary entries, so any entry can serve as a training example.

    `carry_contexts_by` and `compose_by` say what is taken as known about other words.
    """

    def __init__(self, task: Task) -> None:
        self.task = task
        self.source_parts, self.target_parts = Parts(task.source), Parts(task.target)
        rewritten, pool, cognates = in_threads(lambda chore: chore(task), groundwork.CHORES.values())
        self.rewritten = dict(rewritten["words"])
        self.close_cognates = {(source, target) for source, target in cognates["links"]}
        self.pool_vectors, self.pool_negated = pool.pop("vectors"), pool.pop("negated")
        self.pool_segments = Segments(**pool)
        self.cognate = Cognate(task)
        self.encoder = AnalogyEncoder(task) if uses_encoder(task) else None
        self.traits = Traits(task)
        self.hubs: dict[str, Floats] = {}
        self.contexts = groundwork.contexts_of(task.source)

    def carry_contexts_by(self, links: set[Link]) -> None:
        self.transfer = self.task.matrix(links)
        self.compare = Comparer(only_columns(self.pool_vectors, self.transfer.indices), "cosine")

    def compose_by(self, table: sparse.csr_array) -> None:
        """`table` has shape (source units, target units): how surely each translates each."""
        self.coverage = Coverage(bridge(self.source_parts, self.target_parts, table), self.pool_segments)

    def carried(self, sources: Integers) -> sparse.csr_array:
        return (self.contexts.vectors(sources) @ self.transfer).log1p()

    def measure_hubs(self, sample: Integers) -> None:
        """Finds the targets that are near everything: how high each one's similarities run."""
        carried = self.carried(sample)
        if self.encoder:
            self.encoder.vectors(sample)  # in one batch

        def sums(rows: Integers) -> dict[str, Floats]:
            found = self._similarities(sample[rows], carried[rows]).items()
            return {name: np.stack([one.sum(axis=0), np.einsum("ij,ij->j", one, one)]) for name, one in found}

        parts = in_threads(sums, blocks(np.arange(len(sample)), len(self.task.pool)))
        for name in parts[0]:
            mean, square = np.sum([part[name] for part in parts], axis=0) / len(sample)
            self.hubs[f"{name}_hub"] = mean + 2 * np.sqrt(np.maximum(square - mean**2, 0))

    def shortlist(self, sources: Integers, weights: Mapping[str, float], forced: sparse.csr_array | None) -> Shortlist:
        """`forced`, of shape (source units, pool), marks pairs that must be on the list.

        Without it the list is a quick one, for a first idea of many words' translations.
        """
        if self.encoder:
            self.encoder.vectors(sources)  # in one batch
        carried = self.carried(sources)
        hubs = sum(weights[name] * hub for name, hub in self.hubs.items())
        prior = (hubs + self.traits.prior(weights)).astype(np.float32)
        parts = in_threads(
            lambda rows: self._block(sources[rows], carried[rows], weights, prior, forced),
            blocks(np.arange(len(sources)), len(self.task.pool)),
        )
        signals = {name: np.concatenate([part.signals[name] for part in parts]) for name in parts[0].signals}
        return Shortlist(sources, np.concatenate([part.targets for part in parts]), signals, carried)

    def _block(
        self,
        sources: Integers,
        carried: sparse.csr_array,
        weights: Mapping[str, float],
        prior: Floats,
        forced: sparse.csr_array | None,
    ) -> Shortlist:
        rows = np.arange(len(sources))[:, None]
        segments = Segments.of(self.source_parts, sources, whole=False)
        spellings, pool_spellings = self.cognate.spell(self.task.source, sources), self.cognate.targets
        rewritings = self.cognate.spell(self.task.source, sources, self.rewritten)
        dense = self._similarities(sources, carried) | {
            "rewriting": _upper_half(similarities(rewritings, pool_spellings))
        }
        slopes = {name: np.full((len(sources), 1), weights[name], np.float32) for name in dense}
        if self.encoder:
            # How far a similarity stands out from the term's others, judged on a sample of the pool.
            sample = dense["meaning"][:, ::8]
            usual, scale = sample.mean(axis=1, keepdims=True), inverse(5 * sample.std(axis=1, keepdims=True))
            slopes["meaning"] += weights["meaning_stands_out"] * scale
        slopes["rewriting"] += weights["spelling"]  # the two are close, and one comparison with the pool is enough
        estimate = self.coverage.estimate(segments)
        priority = np.minimum(estimate, 1, dtype=np.float32)
        priority *= weights["all_covered"]
        priority += prior
        for name, scores in dense.items():
            priority += slopes[name] * scores
        if forced is not None:
            for scores in (*dense.values(), estimate):
                best = best_columns(scores, _FROM_EACH_SIGNAL)
                priority[rows, best] += 100 * (scores[rows, best] > 0)
            priority[forced[sources].nonzero()] += 1000
        columns = best_columns(priority, _QUICK_SHORTLIST if forced is None else _SHORTLIST)

        signals = {name: scores[rows, columns] for name, scores in dense.items()}
        listed = ([pool_spellings[column] for column in row] for row in columns.tolist())
        alike = [similarities([spelling], others)[0] for spelling, others in zip(spellings, listed, strict=True)]
        signals["spelling"] = _upper_half(np.array(alike))
        if self.encoder:
            signals["meaning_stands_out"] = (signals["meaning"] - usual) * scale
        signals |= self.covers(segments, columns)
        signals["opposite"] = np.abs(self.pool_negated[columns] - self.source_parts.negated(sources)[:, None])
        signals |= {name: hub[columns] for name, hub in self.hubs.items()}
        signals |= self.traits.of(sources, columns, self.pool_segments.sizes[columns] - segments.sizes[:, None])
        return Shortlist(
            sources, self.task.pool[columns], {name: s.astype(np.float32) for name, s in signals.items()}, carried
        )

    def covers(self, segments: Segments, columns: Integers) -> dict[str, Floats]:
        rows = np.repeat(np.arange(len(columns)), columns.shape[1])
        covers = self.coverage.measure(segments, rows, columns.ravel())
        return {name: cover.reshape(columns.shape) for name, cover in covers.items()}

    def _similarities(self, sources: Integers, carried: sparse.csr_array) -> dict[str, Floats]:
        return {"context": self.compare(carried)} | ({"meaning": self.encoder.scores(sources)} if self.encoder else {})


def _upper_half(scores: Floats) -> Floats:
    """Any two words share some letters, so only the upper half of the scale says anything. Works in place."""
    scores *= 2
    scores -= 1
    return np.maximum(scores, 0, out=scores)


def uses_encoder(task: Task) -> bool:
    return task.options.encoder and encoder.is_installed()
