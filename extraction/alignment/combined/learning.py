"""What the two corpora and the dictionaries teach, before any decision is taken into account."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from extraction.alignment.combined import model
from extraction.alignment.combined.coverage import Segments
from extraction.alignment.combined.groundwork import examples, survey
from extraction.alignment.combined.signals import Shortlist, Signals
from extraction.alignment.combined.weights import EVIDENCE
from extraction.alignment.similarity import best_columns, keep_best
from extraction.alignment.task import Link
from extraction.terms.index import Floats
from extraction.tokens import Integers

_CONFIDENT = 0.4
_LISTED_STRENGTH = 0.9
_PLAUSIBLE = 5
_STIFFNESS = 100.0


@dataclass
class Lessons:
    weights: model.Weights
    chances: sparse.csr_array  # shape (source units, target units): each term's likely translations
    table: sparse.csr_array  # the same shape: how surely a part translates a part
    links: Integers  # shape (pairs, 2): those that carry contexts across
    hub_names: list[str]
    hubs: Floats  # shape (hub_names, pool)


def learn(signals: Signals, weights: model.Weights) -> Lessons:
    task = signals.task
    words, phrases = survey(task.source)
    hidden = examples(task)
    sample = np.concatenate([words, phrases])[:: 1 + (len(words) + len(phrases)) // 600]
    listed = task.matrix(task.listed)
    sure = (_LISTED_STRENGTH * listed).maximum(0.6 * task.matrix(signals.close_cognates))
    links = task.listed.keys() | signals.close_cognates
    chances = sparse.csr_array(listed.shape, dtype=np.float32)
    table = sure

    # Words first, then phrases with what the words showed. Confident pairs join the dictionary each time.
    for sources in (words, phrases):
        if not len(sources):
            continue
        signals.carry_contexts_by(links)
        signals.compose_by(table)
        signals.measure_hubs(sample)
        shortlist = signals.shortlist(sources, weights, None)
        # A first guess shows which targets are taken by other terms; the second allows for that.
        shortlist.signals["rival"] = rivals(chances + _likely(shortlist, weights, chances.shape), shortlist)
        chances += _likely(shortlist, weights, chances.shape)
        confident = pairs_above(chances, _CONFIDENT)
        links |= confident
        table = sure.maximum(chances.sqrt()).maximum(0.7 * task.matrix(implied_links(signals, confident)))

    signals.carry_contexts_by(links)
    signals.compose_by(table)
    if len(hidden):
        shortlist = signals.shortlist(hidden, weights, None)
        shortlist.signals["rival"] = rivals(chances, shortlist)
        weights = _train(shortlist, values_at(listed, shortlist) > 0, weights)
    pairs = np.array(sorted(links), np.int64).reshape(-1, 2)
    hubs = np.array(list(signals.hubs.values()))
    return Lessons(weights, chances, table, pairs, list(signals.hubs), hubs)


def _train(shortlist: Shortlist, right: NDArray[np.bool_], weights: model.Weights) -> model.Weights:
    """Dictionary words are general and terms are not, so they only teach how far to trust each kind of evidence."""
    scores = model.scores(shortlist.signals, weights)
    # An entry far down the list is most likely a sense that this subject does not use.
    used = np.take_along_axis(right, best_columns(scores, _PLAUSIBLE), 1).any(axis=1)
    evidence = {name: signal[used] for name, signal in shortlist.signals.items() if name in EVIDENCE}
    return model.fit(evidence, right[used], weights, _STIFFNESS, scores[used] - model.scores(evidence, weights))


def _likely(shortlist: Shortlist, weights: model.Weights, shape: tuple[int, int]) -> sparse.csr_array:
    chances = model.chances(model.scores(shortlist.signals, weights))
    best = keep_best(np.where(chances > 0.005, chances, 0).astype(np.float32), 8).tocoo()
    return sparse.csr_array((best.data, (shortlist.sources[best.row], shortlist.targets[best.row, best.col])), shape)


def pairs_above(chances: sparse.csr_array, least: float) -> set[Link]:
    sources, targets = (chances > least).nonzero()
    return set(zip(sources.tolist(), targets.tolist(), strict=True))


def values_at(matrix: sparse.csr_array, shortlist: Shortlist) -> Floats:
    rows = np.repeat(shortlist.sources, shortlist.targets.shape[1])
    return matrix[rows, shortlist.targets.ravel()].reshape(shortlist.targets.shape)


def rivals(chances: sparse.csr_array, shortlist: Shortlist) -> Floats:
    """The reverse direction: how surely each target is the translation of some other source term."""
    pairs = chances.tocoo()
    order = np.lexsort((-pairs.data, pairs.col))
    source, target, chance = pairs.row[order], pairs.col[order], pairs.data[order]
    place = np.arange(len(target)) - np.searchsorted(target, target)
    owner = np.full(chances.shape[1], -1)
    best, second = np.zeros((2, chances.shape[1]), np.float32)
    owner[target[place == 0]], best[target[place == 0]] = source[place == 0], chance[place == 0]
    second[target[place == 1]] = chance[place == 1]
    targets = shortlist.targets
    return np.where(owner[targets] == shortlist.sources[:, None], second[targets], best[targets])


def implied_links(signals: Signals, pairs: set[Link], confirmed: bool = False) -> set[Link]:
    """Where all but one part of a phrase pair translate, the two parts that are left translate too.

    If the pairs are `confirmed`, so are the parts that were only thought to translate.
    """
    task, ours, theirs = signals.task, signals.source_parts, signals.target_parts
    phrases = sorted((s, t) for s, t in pairs if task.column[t] >= 0 and len(ours.atoms(s)) == len(theirs.atoms(t)) > 1)
    sources, targets = np.array(phrases, np.int64).reshape(-1, 2).T
    segments = Segments.of(ours, sources, whole=False)
    implied = set()
    for (source, target), steps in zip(
        phrases, signals.coverage.steps(segments, np.arange(len(sources)), task.column[targets], 0.5), strict=True
    ):
        left = set(ours.atoms(source)).difference(*(ours.atoms(part) for part, _ in steps))
        right = set(theirs.atoms(target)).difference(*(theirs.atoms(part) for _, part in steps))
        if len(left) == len(right) == 1:
            implied.add((min(left), min(right)))
        implied.update(steps if confirmed else ())
    return {(s, t) for s, t in implied if s < len(task.source) and t < len(task.target)}
