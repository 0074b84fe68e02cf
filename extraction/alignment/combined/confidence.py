"""From a candidate's share of its term's probability to the chance that it is right.

The two differ because a term may have several right translations, which then split the probability between them.
"""

from collections.abc import Mapping

import numpy as np
from scipy.special import expit, logit

from extraction.alignment.combined.features import Values
from extraction.alignment.combined.signals.form import Form
from extraction.alignment.combined.signals.negation import Negation
from extraction.alignment.combined.signals.untranslated import Untranslated
from extraction.values import Floats, Integers

PLAUSIBLE = 0.05  # a reviewer is shown the candidates from this confidence up; the others are folded
SURE = 0.95  # bulk accept's default threshold; docs/benchmarks.md says how often that is right

LEADERS = 3
_MOST_GAIN = 6  # far down the list, the fitted curve would promise more than such candidates keep
# A candidate with one of these flaws may be the best there is, but nobody should accept it unread.
_FLAWS = (Form.guessed, Untranslated.copied, Untranslated.name_for_word, Negation.opposite, Negation.other_number)
_MOST_WITH_A_FLAW = 0.6


def confidence_measures(shares: Floats, rows: Integers) -> dict[str, Floats]:
    """What a confidence is computed from, by the name of its weight. Each term's candidates come best first."""
    is_leader = np.arange(len(rows)) - np.searchsorted(rows, rows) < LEADERS
    of_leaders = np.bincount(rows, shares * is_leader).astype(np.float64)[rows]
    return {"constant": np.ones(len(rows)), "own_share": _log_odds(shares), "leaders_share": _log_odds(of_leaders)}


def confidences(shares: Floats, rows: Integers, values: Values, weights: Mapping[str, float]) -> Floats:
    """Each pair's chance of being right. Each term's candidates come best first, and their chances never rise."""
    log_odds = sum(weights[name] * measure for name, measure in confidence_measures(shares, rows).items())
    chances = np.minimum(expit(log_odds), _MOST_GAIN * shares)
    has_flaw = np.any([values[flaw] > 0 for flaw in _FLAWS], axis=0)
    chances = np.minimum(chances, np.where(has_flaw, _MOST_WITH_A_FLAW, 1))
    lists = np.split(chances, np.flatnonzero(np.diff(rows)) + 1)
    return np.concatenate([np.minimum.accumulate(one) for one in lists])


def _log_odds(shares: Floats) -> Floats:
    return logit(np.clip(shares, 1e-9, 0.9999))
