"""The weights that the signals and the proposers declare."""

from extraction.alignment.combined.logit import NONE
from extraction.alignment.combined.proposers import proposers_for
from extraction.alignment.combined.signals import signals_for
from extraction.alignment.combined.weight import Weight
from extraction.alignment.encoder import uses_encoder
from extraction.alignment.task import Task

NONE_WEIGHT = Weight(5.5, 4.0)


def starting_weights(task: Task) -> dict[str, float]:
    """In log-odds. Only decisions change them."""
    declared = [part.weights for part in signals_for(task)] + [part.weights for part in proposers_for(task)]
    weights = {name: weight for of_part in declared for name, weight in of_part.items()} | {NONE: NONE_WEIGHT}
    if uses_encoder(task):
        return {name: weight.with_encoder for name, weight in weights.items()}
    return {name: weight.without_encoder for name, weight in weights.items()}
