"""What the combined method needs before it is trained. Each step is stored, and may be done by another worker."""

from collections.abc import Callable

import numpy as np
from scipy import sparse

from extraction.alignment.combined.coverage import Segments
from extraction.alignment.combined.respelling import close_cognates, rewriter
from extraction.alignment.contexts import Contexts
from extraction.alignment.parts import target_parts
from extraction.alignment.task import Task
from extraction.store import Record, Store, cached, name_for
from extraction.terms.index import TermIndex
from extraction.values import Integers, once

_MOST_WORDS = 3500
_MOST_PHRASES = 1500
_WINDOW = 3


def main_terms(source: TermIndex) -> tuple[Integers, Integers]:
    """The units of the words and of the phrases that are translated first, so that every term can lean on them."""
    use = source.incidence(source.pieces).T @ source.frequency + source.frequency
    words = np.flatnonzero(source.length == 1)
    merit = use[words] * (0.1 + source.termhood[words])
    words = words[np.argsort(-merit, kind="stable")[:_MOST_WORDS]]
    ranked = source.ranked()
    phrases = ranked[source.length[ranked] > 1][:_MOST_PHRASES]
    return np.sort(words), np.sort(phrases)


@once
def source_contexts(task: Task) -> Contexts:
    """Not damped yet: that comes after they are carried across."""
    return _contexts(task.source, task.store, damp=False)


@once
def target_contexts(task: Task) -> Contexts:
    return _contexts(task.target, task.store, damp=True)


def _contexts(index: TermIndex, store: Store, damp: bool) -> Contexts:
    name = name_for("models", "contexts", index.name, damp)
    record = cached(store, name, lambda: Contexts(index, "log-likelihood", _WINDOW, damp=damp).to_record())
    return Contexts.from_record(index, record)


@once
def _pool(task: Task) -> Record:
    def describe() -> Record:
        vectors = target_contexts(task).vectors(task.pool_terms)
        return {"vectors": vectors, **vars(Segments.of(target_parts(task), task.pool_terms, whole=True))}

    return cached(task.store, name_for("models", "pool", task.target.name), describe)


def pool_contexts(task: Task) -> sparse.csr_array:
    """Shape (pool, target units)."""
    return _pool(task)["vectors"]


def pool_segments(task: Task) -> Segments:
    return Segments(**{name: array for name, array in _pool(task).items() if name != "vectors"})


def _spellings(task: Task) -> None:
    close_cognates(task)
    rewriter(task)


# None depends on sentence pairs.
STEPS: dict[str, Callable[[Task], object]] = {"spellings": _spellings, "pool": _pool, "contexts": source_contexts}
