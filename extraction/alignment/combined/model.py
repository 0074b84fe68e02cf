"""A conditional logit: each candidate, and "none of these", gets a share of the probability."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize
from scipy.special import logsumexp

from extraction.terms.index import Floats

Weights = dict[str, float]
NONE = "none"  # the score of "none of these"


def scores(signals: Mapping[str, Floats], weights: Mapping[str, float]) -> Floats:
    """Log-odds against "none of these"."""
    return np.sum([weights.get(name, 0) * values for name, values in signals.items()], axis=0) - weights[NONE]


def chances(log_odds: Floats) -> Floats:
    return np.exp(log_odds - np.logaddexp(logsumexp(log_odds, axis=1, keepdims=True), 0))


def fit(
    signals: Mapping[str, Floats],
    right: NDArray[np.bool_],
    start: Weights,
    stiffness: float,
    offset: Floats | float = 0.0,
) -> Weights:
    """The weights that make the `right` candidates likeliest, held near `start`.

    A row with no right candidate is an example of "none of these". `stiffness` is the cost of moving a
    weight by as much as shifts a typical score by one. `offset` is added to every score as it is.
    """
    if not len(right):
        return start
    names = [name for name in start if name in signals]
    values = np.stack([*(signals[name] for name in names), -np.ones(right.shape, np.float32)], axis=-1)
    scale = np.append(np.maximum(values[..., :-1].std(axis=(0, 1)), 0.05), 1)
    values = (values / scale).astype(np.float32)
    origin = np.array([start[name] for name in (*names, NONE)]) * scale
    answered = right.any(axis=1)

    def loss(weights: Floats) -> tuple[float, Floats]:
        log_odds = (values @ weights.astype(np.float32)).astype(np.float64) + offset
        everything = np.logaddexp(logsumexp(log_odds, axis=1), 0)
        of_right = np.where(right, log_odds, -1e9)
        wanted = np.where(answered, logsumexp(of_right, axis=1), 0)
        surplus = np.exp(log_odds - everything[:, None]) - np.exp(of_right - wanted[:, None])
        gradient = np.tensordot(surplus.astype(np.float32), values, 2)
        moved = weights - origin
        return (everything - wanted).sum() + stiffness * moved @ moved, gradient + 2 * stiffness * moved

    # Evidence may turn out worthless, but never counts the other way round.
    bounds = [(0, None) if weight > 0 else (None, 0) if weight < 0 else (0, 0) for weight in origin[:-1]]
    fitted = (
        minimize(loss, origin, jac=True, method="L-BFGS-B", bounds=[*bounds, (None, None)], options={"maxiter": 200}).x
        / scale
    )
    return start | dict(zip((*names, NONE), fitted.tolist(), strict=True))
