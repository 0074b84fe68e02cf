"""A trained model, adjusted by the reviewers' decisions."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from extraction.alignment.combined import logit
from extraction.alignment.combined.implied import implied_links
from extraction.alignment.combined.model import Model
from extraction.alignment.combined.shortlist import shortlist
from extraction.alignment.pairs import Decisions
from extraction.alignment.similarity import scale_rows

_MOST_EXAMPLES = 300
_REGULARISATION = 200.0  # a few dozen decisions say little about twenty weights


def update(trained: Model, decisions: Decisions) -> Model:
    """A new model that takes the decisions into account. `trained` is one without any."""
    if not decisions:
        return trained
    task = trained.task
    verdicts = task.verdicts(decisions)
    model = replace(trained, decisions=decisions, links=verdicts.applied_to(trained.links))
    accepted, rejected = task.matrix(verdicts.accepted_links), task.matrix(verdicts.rejected_links)

    def corrected(guesses: sparse.csr_array, settled: sparse.csr_array) -> sparse.csr_array:
        guesses = guesses.maximum(settled)
        return guesses - guesses.multiply(rejected)

    implied = task.matrix(implied_links(model, verdicts.accepted_links, confirmed=True))
    table = corrected(trained.table, accepted.maximum(0.9 * implied))
    # A settled term lets go of its other guesses. Its translation may still serve a synonym.
    doubted = scale_rows(trained.chances, np.where(accepted.sum(axis=1) > 0, 0.3, 1))
    return replace(model, weights=_fitted_to_decisions(model), table=table, chances=corrected(doubted, 0.7 * accepted))


def _fitted_to_decisions(model: Model) -> logit.Weights:
    """No signal of a term depends on its own decisions, so each accepted pair is a fair example."""
    task = model.task
    decided = {source for source, target in model.verdicts.accepted_links if task.column[target] >= 0}
    if not decided:
        return model.weights
    found = shortlist(model, task.source.terms(sorted(decided)[:_MOST_EXAMPLES]))
    values = dict(found.values)
    offset = model.weights["listed"] * values.pop("listed")
    right = found.pairs.are_in(model.verdicts.accepted)
    return logit.fit(values, found.pairs.row, right, model.weights, _REGULARISATION, offset)
