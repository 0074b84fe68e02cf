"""What the two corpora and the dictionaries teach, before any decision is taken into account."""

from dataclasses import replace
from functools import lru_cache, partial

import numpy as np
from scipy import sparse

from extraction.alignment.combined import logit, precompute
from extraction.alignment.combined.features import NONE, Weights, features_of
from extraction.alignment.combined.implied import implied_links
from extraction.alignment.combined.model import Model
from extraction.alignment.combined.proposers import proposers_for
from extraction.alignment.combined.shortlist import quick_shortlist
from extraction.alignment.combined.signals import signals_for
from extraction.alignment.combined.signals.hubness import measure_hubness
from extraction.alignment.combined.signals.reverse import Reverse, reverse_scores
from extraction.alignment.pairs import Link
from extraction.alignment.task import Task
from extraction.models.weights import fitted_weights
from extraction.store import Record, cached, ensure, name_for
from extraction.values import Floats, Integers, forget, once

PASSES, PARTS = 2, 4
_COLUMNS = ("sources", "targets", "log_odds")
_CONFIDENT = 0.4
_LISTED_STRENGTH, _IMPLIED_STRENGTH, _COGNATE_STRENGTH = 0.9, 0.7, 0.6
_LIKELY, _MOST_LIKELY = 0.005, 8  # the translations that are kept for each main term
_HUBNESS_SAMPLE = 600


@once
def train(task: Task) -> Model:
    """The task's model without decisions, from the store if it is there. Does the parts that no worker has done."""
    record = cached(task.store, _name(task), lambda: _training(task).after(PASSES).to_record())
    forget(task, _training)
    return Model.from_record(task, starting_weights(task), record)


def train_part(task: Task, number: int, part: int) -> None:
    """Leaves one of the PARTS of one of the PASSES in the store. A pass needs every part of the one before."""
    if not task.store.has(_name(task)):
        ensure(task.store, _name(task, number, part), lambda: _training(task).shortlists(number, part))


def starting_weights(task: Task) -> Weights:
    """The fitted weights of the task's signals and proposers. Raises KeyError for a feature that has none."""
    fitted = fitted_weights(task.encoder)["ranking"]
    features = [feature for owner in (*signals_for(task), *proposers_for(task)) for feature in features_of(owner)]
    return {one: one.reasoned.weight if one.reasoned else fitted[one.name] for one in (*features, NONE)}


def _name(task: Task, *part: int) -> str:
    return name_for("pieces" if part else "models", task.fingerprint, fitted_weights(task.encoder)["ranking"], *part)


class _Training:
    """Words first, then phrases with what the words showed. Confident pairs join the dictionary each time."""

    def __init__(self, task: Task) -> None:
        self.task = task
        self.units = precompute.main_terms(task.source)  # of each pass
        listed, cognates = task.matrix(task.listed.links), task.matrix(precompute.precomputed(task).cognates)
        self.sure = (_LISTED_STRENGTH * listed).maximum(_COGNATE_STRENGTH * cognates)
        self.before = lru_cache(1)(self._before)

    def after(self, passes: int) -> Model:
        """The model after so many passes."""
        task = self.task
        if not passes:
            links = precompute.precomputed(task).cognates.union(task.listed.links)
            return Model(
                task,
                starting_weights(task),
                links,
                chances=task.matrix(()),
                table=self.sure,
                hubness=np.zeros(len(task.pool), np.float32),
            )
        number = passes - 1
        if not len(self.units[number]):
            return self.after(number)
        model = self.before(number)
        parts = [cached(task.store, _name(task, number, n), partial(self.shortlists, number, n)) for n in range(PARTS)]
        columns = (np.concatenate([part[key] for part in parts]) for key in _COLUMNS)
        chances = model.chances + _translate(model, *columns)
        confident = _links_above(chances, _CONFIDENT)
        implied = _IMPLIED_STRENGTH * task.matrix(implied_links(model, confident))
        table = self.sure.maximum(chances.sqrt()).maximum(implied)
        return replace(model, links=model.links | confident, chances=chances, table=table)

    def _before(self, number: int) -> Model:
        """The model that translates the terms of this pass."""
        main = np.concatenate(self.units)
        sample = self.task.source.terms(main[:: 1 + len(main) // _HUBNESS_SAMPLE])
        model = self.after(number)
        return replace(model, hubness=measure_hubness(model, sample))

    def shortlists(self, number: int, part: int) -> Record:
        """The _COLUMNS of some terms' candidates, which have one item a pair."""
        units = np.array_split(self.units[number], PARTS)[part]
        if not len(units):
            return dict(zip(_COLUMNS, (units, units, np.empty(0, np.float32)), strict=True))
        model = self.before(number)
        found = quick_shortlist(model, self.task.source.terms(units))
        log_odds = found.log_odds({**model.weights, Reverse.reverse_score: 0})
        return dict(zip(_COLUMNS, (units[found.pairs.row], found.pairs.target_units, log_odds), strict=True))


@once
def _training(task: Task) -> _Training:
    return _Training(task)


def _translate(model: Model, sources: Integers, targets: Integers, log_odds: Floats) -> sparse.csr_array:
    """Shape (source units, target units): the chances of the likely pairs. `log_odds` lack the reverse score."""

    def likely(guess: sparse.csr_array) -> sparse.csr_array:
        scores = log_odds + model.weights[Reverse.reverse_score] * reverse_scores(guess, sources, targets)
        chances = logit.chances(scores, sources).astype(np.float32)
        kept = (chances > _LIKELY) & (_places(chances, sources) < _MOST_LIKELY)
        return sparse.csr_array((chances[kept], (sources[kept], targets[kept])), model.chances.shape)

    # A first guess shows which targets are taken by other terms; the second allows for that.
    return likely(model.chances + likely(model.chances))


def _places(scores: Floats, rows: Integers) -> Integers:
    """Each pair's place among its source's pairs, from 0 for the highest score."""
    places = np.empty(len(rows), np.int64)
    places[np.lexsort((-scores, rows))] = np.arange(len(rows)) - np.searchsorted(rows, rows)
    return places


def _links_above(chances: sparse.csr_array, least: float) -> frozenset[Link]:
    sources, targets = (chances > least).nonzero()
    return frozenset(zip(sources.tolist(), targets.tolist(), strict=True))
