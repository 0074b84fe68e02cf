from typing import NamedTuple


class Weight(NamedTuple):
    """Where training starts from, in log-odds. docs/methods.md says how these are chosen."""

    with_encoder: float
    without_encoder: float
    is_evidence: bool = False  # of a translation, as against a trait of the candidate; dictionaries adjust these
