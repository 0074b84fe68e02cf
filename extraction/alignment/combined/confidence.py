"""From a candidate's share of its term's probability to the chance that it is right."""

import numpy as np

from extraction.alignment.combined.scoring import Scored
from extraction.terms.index import Floats


def confidences(scored: Scored) -> Floats:
    return np.where(scored.accepted, 1, scored.shares)
