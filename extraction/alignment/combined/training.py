"""What the two corpora and the dictionaries teach, before any decision is taken into account."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from extraction.alignment.combined import logit, precompute
from extraction.alignment.combined.implied import implied_links
from extraction.alignment.combined.model import Model
from extraction.alignment.combined.respelling import close_cognates
from extraction.alignment.combined.shortlist import Shortlist, quick_shortlist
from extraction.alignment.combined.signals.hubness import measure_hubness
from extraction.alignment.combined.signals.reverse import reverse_scores
from extraction.alignment.combined.weights import starting_weights
from extraction.alignment.pairs import Link
from extraction.alignment.task import Task
from extraction.parallel import in_threads
from extraction.store import cached, name_for
from extraction.terms.index import Floats, units_of
from extraction.terms.term import NO_UNIT
from extraction.tokens import Integers
from extraction.values import once

_CONFIDENT = 0.4
_LISTED_STRENGTH, _IMPLIED_STRENGTH, _COGNATE_STRENGTH = 0.9, 0.7, 0.6
_LIKELY, _MOST_LIKELY = 0.005, 8  # the translations that are kept for each main term
_HUBNESS_SAMPLE = 600


@once
def train(task: Task) -> Model:
    """The task's model without decisions, from the store if it is there."""
    weights = starting_weights(task)
    name = name_for("models", task.fingerprint, weights)
    return Model.from_record(task, cached(task.store, name, lambda: _train(task, weights).to_record()))


def _train(task: Task, weights: logit.Weights) -> Model:
    in_threads(lambda step: step(task), precompute.STEPS.values())
    words, phrases = precompute.main_terms(task.source)
    main = np.concatenate([words, phrases])
    sample = task.source.terms(main[:: 1 + len(main) // _HUBNESS_SAMPLE])
    cognates = close_cognates(task)
    sure = (_LISTED_STRENGTH * task.matrix(task.listed.links)).maximum(_COGNATE_STRENGTH * task.matrix(cognates))
    model = Model(task, weights, cognates.union(task.listed.links), chances=task.matrix(()), table=sure, hubness={})

    # Words first, then phrases with what the words showed. Confident pairs join the dictionary each time.
    for units in (words, phrases):
        if not len(units):
            continue
        model = replace(model, hubness=measure_hubness(model, sample))
        chances = model.chances + _translate(model, units)
        confident = _links_above(chances, _CONFIDENT)
        implied = _IMPLIED_STRENGTH * task.matrix(implied_links(model, confident))
        table = sure.maximum(chances.sqrt()).maximum(implied)
        model = replace(model, links=model.links | confident, chances=chances, table=table)
    return model


def _translate(model: Model, units: Integers) -> sparse.csr_array:
    """Shape (source units, target units): the chances of these units' likely translations."""
    found = quick_shortlist(model, model.task.source.terms(units))
    # A first guess shows which targets are taken by other terms; the second allows for that.
    guess = model.chances + _likely(model, found)
    values = {**found.values, "reverse_score": reverse_scores(guess, found.pairs)}
    return _likely(model, replace(found, values=values))


def _likely(model: Model, found: Shortlist) -> sparse.csr_array:
    pairs = found.pairs
    chances = logit.chances(found.log_odds(model.weights), pairs.row).astype(np.float32)
    kept = (chances > _LIKELY) & (_places(chances, pairs.row) < _MOST_LIKELY) & (pairs.target_units != NO_UNIT)
    places = units_of(pairs.sources)[pairs.row[kept]], pairs.target_units[kept]
    return sparse.csr_array((chances[kept], places), model.chances.shape)


def _places(scores: Floats, rows: Integers) -> Integers:
    """Each pair's place among its source's pairs, from 0 for the highest score."""
    places = np.empty(len(rows), np.int64)
    places[np.lexsort((-scores, rows))] = np.arange(len(rows)) - np.searchsorted(rows, rows)
    return places


def _links_above(chances: sparse.csr_array, least: float) -> frozenset[Link]:
    sources, targets = (chances > least).nonzero()
    return frozenset(zip(sources.tolist(), targets.tolist(), strict=True))
