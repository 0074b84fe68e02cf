"""A trained model, adjusted by the reviewers' decisions."""

from dataclasses import replace
from itertools import islice

import numpy as np
from scipy import sparse

from extraction.alignment.combined import logit
from extraction.alignment.combined.features import Weights
from extraction.alignment.combined.implied import implied_links
from extraction.alignment.combined.model import Model
from extraction.alignment.combined.scoring import Scorer
from extraction.alignment.pairs import Decisions
from extraction.similarity import scale_rows
from extraction.terms.phrases import look_up
from extraction.values import shuffled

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

    implied = frozenset(implied_links(model, verdicts.accepted_links, confirmed=True))
    table = corrected(trained.table, accepted.maximum(0.9 * task.matrix(implied)))
    # A settled term lets go of its other guesses. Its translation may still serve a synonym.
    doubted = scale_rows(trained.chances, np.where(accepted.sum(axis=1) > 0, 0.3, 1))
    chances = corrected(doubted, 0.7 * accepted)
    return replace(model, weights=_fitted_to_decisions(model), table=table, chances=chances, implied_links=implied)


def _fitted_to_decisions(model: Model) -> Weights:
    """The weights, refitted to a fair sample of the accepted pairs."""
    # No signal of a term depends on its own decisions, so each accepted pair is a fair example.
    found = (look_up(model.task.source, text) for text in shuffled(source for source, _ in model.decisions.accepted))
    decided = set(islice(filter(None, found), _MOST_EXAMPLES))
    examples = []
    for scored in Scorer(model).score(sorted(decided, key=lambda term: term.text)):
        pairs, values = scored.shortlist.pairs, scored.shortlist.values
        # A typed translation that nothing else would have proposed says only that the list had none.
        typed = [place for place, found in scored.shortlist.proposals.items() if not any(one.values for one in found)]
        is_typed = np.isin(np.arange(len(pairs)), typed) & pairs.is_outside & ~scored.shortlist.is_suggested
        kept = np.array([source in decided for source in pairs.sources])[pairs.row] & ~is_typed
        of_kept = {name: column[kept] for name, column in values.items()}
        examples.append(logit.Examples(of_kept, pairs.row[kept], scored.accepted[kept]))
    if not examples:
        return model.weights
    return logit.fit(*logit.joined(examples), model.weights, _REGULARISATION)
