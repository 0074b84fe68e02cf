from typing import NamedTuple


class Weight(NamedTuple):
    """A starting weight, in log-odds. docs/methods.md says how they are chosen."""

    with_encoder: float
    without_encoder: float
