"""From a candidate's share of its term's probability to the chance that it is right.

The two differ because a term may have several right translations, which then split the probability between them.
docs/methods.md says how the numbers were chosen.
"""

from collections.abc import Mapping

import numpy as np
from scipy.special import expit, logit

from extraction.alignment.combined.scoring import Scored
from extraction.values import Floats

PLAUSIBLE = 0.05  # a reviewer is shown the candidates from this confidence up; the others are folded
SURE = 0.9  # bulk accept's default threshold

_LEADERS = 3
_MOST_GAIN = 6
# The curve is steeper at the top, so that 0.9 and above, which bulk accept takes, is right 92% of the time or more.
_FITTED, _SHOWN = [0, 0.75, 0.8, 0.97, 1], [0, 0.75, 0.9, 0.98, 0.995]


def confidences(scored: Scored, weights: Mapping[str, float]) -> Floats:
    """For each pair. A term's candidates keep their order."""
    rows = scored.shortlist.pairs.row
    ordered = scored.shares[scored.best_first]
    is_leader = np.arange(len(rows)) - np.searchsorted(rows, rows) < _LEADERS
    of_leaders = np.bincount(rows, ordered * is_leader).astype(np.float64)[rows]
    log_odds = (
        weights["constant"]
        + weights["own_share"] * _log_odds(scored.shares)
        + weights["leaders_share"] * _log_odds(of_leaders)
    )
    # Far down the list, the fitted curve would promise more than such candidates keep.
    fitted = np.minimum(expit(log_odds), _MOST_GAIN * scored.shares)
    return np.where(scored.accepted, 1, np.interp(fitted, _FITTED, _SHOWN))


def _log_odds(shares: Floats) -> Floats:
    return logit(np.clip(shares, 1e-9, 0.9999))
