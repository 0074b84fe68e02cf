"""A conditional logit: each candidate of a term, and "none of these", gets a share of the probability.

Arrays have one item a pair of source term and candidate. `rows` says which term each pair belongs to, and ascends.
"""

from collections.abc import Container, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize

from extraction.alignment.combined.features import NONE, Feature, Values, Weights
from extraction.values import Floats, Integers

_IMPOSSIBLE = -1e9


class Examples(NamedTuple):
    """Some terms' candidates, with their values and whether each is right."""

    values: Values
    rows: Integers
    right: NDArray[np.bool_]


def joined(parts: Sequence[Examples]) -> Examples:
    """The examples one after another, with their terms numbered on. A feature that a part lacks is 0 there."""
    features = dict.fromkeys(feature for part in parts for feature in part.values)
    values = {
        feature: np.concatenate([part.values.get(feature, np.zeros(len(part.rows), np.float32)) for part in parts])
        for feature in features
    }
    starts = np.cumsum([0, *(part.rows.max(initial=0) + 1 for part in parts[:-1])])
    rows = np.concatenate([part.rows + start for part, start in zip(parts, starts, strict=True)])
    return Examples(values, rows, np.concatenate([part.right for part in parts]))


def log_odds(values: Values, weights: Weights) -> Floats:
    """Each candidate's log-odds against "none of these". Raises KeyError for a value without a weight."""
    return np.sum([weights[name] * column for name, column in values.items()], axis=0) - weights[NONE]


def _log_sums(scores: Floats, rows: Integers) -> Floats:
    """For each pair, the logarithm of the sum of the exponentials of its term's scores."""
    if not len(rows):
        return scores
    starts = np.flatnonzero(np.diff(rows, prepend=-1))
    sizes = np.diff(starts, append=len(rows))
    highest = np.repeat(np.maximum.reduceat(scores, starts), sizes)
    return highest + np.repeat(np.log(np.add.reduceat(np.exp(scores - highest), starts)), sizes)


def chances(scores: Floats, rows: Integers, excluded: NDArray[np.bool_] | bool = False) -> Floats:
    """Each candidate's share of its term's probability, from the log-odds. The `excluded` get none."""
    scores = np.where(excluded, _IMPOSSIBLE, scores)
    return np.exp(scores - np.logaddexp(_log_sums(scores, rows), 0))


def fit(
    values: Values,
    rows: Integers,
    right: NDArray[np.bool_],
    start: Weights,
    regularisation: float,
    fixed: Container[Feature] = (),
) -> dict[Feature, float]:
    """The weights that make the `right` candidates likeliest, held near `start`.

    A term with no right candidate is an example of "none of these". `regularisation` is the cost of moving a
    weight by as much as shifts a typical score by one. The `fixed` features keep their weights, as do those
    that are set by reasoning.
    """
    if not len(right):
        return dict(start)
    kept = {feature for feature in values if feature.reasoned or feature in fixed}
    offset = sum(start[feature] * values[feature] for feature in values if feature in kept)
    values = {feature: column for feature, column in values.items() if feature not in kept}
    names = [*values, NONE]
    table = np.stack([*values.values(), -np.ones(len(right), np.float32)], axis=-1)
    scale = np.append(np.maximum(table[:, :-1].std(axis=0), 0.05), 1)
    table = (table / scale).astype(np.float32)
    origin = np.array([start[name] for name in names]) * scale
    is_answered = np.bincount(rows, right)[rows] > 0
    is_first = np.diff(rows, prepend=-1) > 0

    def loss(weights: Floats) -> tuple[float, Floats]:
        scores = (table @ weights.astype(np.float32)).astype(np.float64) + offset
        everything = np.logaddexp(_log_sums(scores, rows), 0)
        of_right = np.where(right, scores, _IMPOSSIBLE)
        wanted = np.where(is_answered, _log_sums(of_right, rows), 0)
        surplus = np.exp(scores - everything) - np.exp(of_right - wanted)
        moved = weights - origin
        cost = (everything - wanted)[is_first].sum() + regularisation * moved @ moved
        return cost, surplus.astype(np.float32) @ table + 2 * regularisation * moved

    # Evidence may turn out worthless, but never counts the other way round.
    bounds = [(0, None) if feature.sign > 0 else (None, 0) for feature in values]
    fitted = minimize(
        loss,
        origin,
        jac=True,
        method="L-BFGS-B",
        bounds=[*bounds, (origin[-1], origin[-1]) if NONE in fixed else (None, None)],
        options={"maxiter": 200},
    )
    return {**start, **dict(zip(names, (fitted.x / scale).tolist(), strict=True))}
