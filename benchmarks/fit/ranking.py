"""The weights of the ranking and of the confidence, fitted to the tasks' reference lists.

A model is trained with the weights that it has, and the last weighing is then fitted. A further round trains with
those. So "held out" means that the task's domain has no part in that weighing or in the confidence.
"""

from typing import NamedTuple

import numpy as np

from benchmarks.common import SMALL_TASKS, heading, row
from benchmarks.fit.common import logistic, write_weights
from benchmarks.fit.examples import CASES, FEATURES, cases_with_suggestions, shortlists
from extraction.alignment.combined import logit
from extraction.alignment.combined.confidence import SURE, confidence_measures, confidences
from extraction.alignment.combined.features import features_of
from extraction.alignment.combined.proposers import all_proposers
from extraction.alignment.combined.proposers.suggested import Suggested
from extraction.alignment.combined.signals import all_signals
from extraction.models.weights import fitted_weights

REGULARISATION = 2
OF_LISTS = features_of(Suggested)
THRESHOLDS = sorted({0.8, 0.9, 0.93, 0.95, 0.97, 0.98, SURE})


class Outcome(NamedTuple):
    """For each term of a case's reference that the corpus has."""

    ranks: np.ndarray  # of its first right candidate, or 0
    confidences: np.ndarray  # of its first candidate
    terms: int

    def precision(self):
        return " / ".join(f"{100 * np.isin(self.ranks, range(1, cut + 1)).sum() / self.terms:.1f}" for cut in (1, 20))

    def calibration_error(self):
        bands = np.minimum(self.confidences * 5, 4).astype(int)
        return 100 * np.abs(np.bincount(bands, self.confidences - (self.ranks == 1))).sum() / len(bands)


def fit_ranking(found, start=None):
    """The weights of the features that these shortlists have. With `start`, only those of suggestion lists move."""
    zeros = {one: one.reasoned.weight if one.reasoned else 0.0 for one in FEATURES.values()}
    fixed = [one for one in FEATURES.values() if (one in OF_LISTS) != bool(start)]
    examples = logit.joined([one.examples for one in found])
    return logit.fit(*examples, start or zeros, REGULARISATION, fixed)


def best_first(examples, weights):
    """The examples in the order that the weights give, and their shares."""
    scores = logit.log_odds(examples.values, weights)
    order = np.lexsort((-scores, examples.rows))
    values = {feature: column[order] for feature, column in examples.values.items()}
    return logit.Examples(values, examples.rows, examples.right[order]), logit.chances(scores[order], examples.rows)


def fit_confidence(found, weights):
    """The confidence's weights, fitted to first candidates."""
    examples, shares = best_first(logit.joined([one.examples for one in found]), weights)
    is_first = np.diff(examples.rows, prepend=-1) > 0
    measures = confidence_measures(shares, examples.rows)
    return logistic({name: column[is_first] for name, column in measures.items()}, examples.right[is_first])


def outcome(found, weights, of_confidence):
    examples, shares = best_first(found.examples, weights)
    starts = np.flatnonzero(np.diff(examples.rows, prepend=-1))
    ranks = [right.argmax() + 1 if right.any() else 0 for right in np.split(examples.right, starts[1:])]
    chances = confidences(shares, examples.rows, examples.values, of_confidence)
    return Outcome(np.array(ranks), chances[starts], found.terms)


def held_out(found):
    """Each case's outcome with weights that were fitted to the other domains."""
    outcomes = {}
    for domain in {case.domain for case in found}:
        others = [one for case, one in found.items() if case.domain != domain]
        weights = fit_ranking(others)
        of_confidence = fit_confidence(others, weights)
        outcomes |= {case: outcome(one, weights, of_confidence) for case, one in found.items() if case.domain == domain}
    return outcomes


def report(found, weights, of_confidence):
    outcomes = held_out(found)
    heading("P@1 / P@20", "Fitted on all", "Domain held out", "Calibration error, held out")
    for case, one in found.items():
        held = outcomes[case]
        row(case, outcome(one, weights, of_confidence).precision(), held.precision(), f"{held.calibration_error():.1f}")

    groups = list(outcomes.values()), [one for case, one in outcomes.items() if case.name in SMALL_TASKS]
    heading("Confidence, held out", "All tasks: terms", "Right", "Small tasks: terms", "Right")
    for least in THRESHOLDS:
        cells = []
        for group in groups:
            is_sure = np.concatenate([one.confidences for one in group]) >= least
            is_right = np.concatenate([one.ranks for one in group]) == 1
            cells += [f"{is_sure.mean():.1%}", f"{is_right[is_sure].sum() / max(is_sure.sum(), 1):.1%}"]
        row(f"{least} or more", *cells)

    def mean_reciprocal_rank(weights):
        ranks = np.concatenate([outcome(one, weights, of_confidence).ranks for one in found.values()])
        return 100 * (1 / ranks[ranks > 0]).sum() / len(ranks)

    whole = mean_reciprocal_rank(weights)
    lost = {
        owner.__name__: whole - mean_reciprocal_rank(weights | dict.fromkeys(features_of(owner), 0))
        for owner in all_signals() + all_proposers()
    }
    print(
        "\nMRR lost without:",
        ", ".join(f"{name} {lost[name]:.1f}" for name in sorted(lost, key=lambda name: -lost[name])),
    )


def write_ranking(encoder, weights, **sections):
    fitted = {one.name: round(weight, 2) for one, weight in weights.items() if not one.reasoned}
    reasoned = {one.name: one.reasoned._asdict() for one in weights if one.reasoned}
    write_weights(encoder, ranking=fitted, set_by_reasoning=reasoned, **sections)


def main(encoder, rounds, from_scratch):
    print(f"\n## {encoder.name if encoder else 'No encoder'}")
    known = {} if from_scratch else fitted_weights(encoder)["ranking"]
    weights = {one: known.get(name, one.sign) for name, one in FEATURES.items()}
    write_ranking(encoder, weights)  # so that a new feature has a weight to start from
    for _ in range(rounds):
        found = shortlists(CASES, bool(encoder))
        weights = fit_ranking(found.values()) | {one: weights[one] for one in OF_LISTS}
        of_confidence = fit_confidence(found.values(), weights)
        write_ranking(encoder, weights, confidence=of_confidence)
    report(found, weights, of_confidence)
    with_lists = shortlists(cases_with_suggestions(), bool(encoder))
    write_ranking(encoder, fit_ranking(with_lists.values(), weights))
