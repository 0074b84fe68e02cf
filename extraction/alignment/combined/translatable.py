"""A source unit that surely translates as a term of the other side is likelier a term itself."""

import numpy as np
from scipy.special import expit, logit

from extraction.alignment.combined.training import train
from extraction.alignment.task import Task
from extraction.values import Floats

_WEIGHT = 0.4
_NEUTRAL = -2.0  # the log-odds of a translation that is evidence neither way
_SUREST = 0.98


def with_translations(task: Task, termhood: Floats) -> Floats:
    """The source units' termhood, revised by that of their likely translations. Decisions do not change it."""
    evidence = logit(np.clip(task.target.termhood, 1 - _SUREST, _SUREST)) - _NEUTRAL
    return expit(logit(termhood) + _WEIGHT * (train(task).chances @ evidence))
