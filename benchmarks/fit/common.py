"""Writing a file of weights, and the regression that both the termhood and the confidence use."""

import json

import numpy as np
from scipy.special import expit

from extraction.models.weights import fitted_weights, read_weights, weights_file


def write_weights(encoder, **sections):
    """Replaces these sections of the encoder's file. The product's code in this process then uses them."""
    content = {**fitted_weights(encoder), **sections}
    weights_file(encoder).write_text(json.dumps(content, indent=2, ensure_ascii=False) + "\n")
    read_weights.cache_clear()


def logistic(measures, labels, penalty=2.0):
    """The weights of a logistic regression with a light penalty, by the measures' names. Newton's method."""
    rows = np.stack(list(measures.values()), axis=1)
    weights = np.zeros(len(measures))
    for _ in range(12):
        chance = expit(rows @ weights)
        curvature = (rows.T * (chance * (1 - chance))) @ rows + penalty * np.eye(len(weights))
        weights += np.linalg.solve(curvature, rows.T @ (labels - chance) - penalty * weights)
    return dict(zip(measures, weights.round(2).tolist(), strict=True))
