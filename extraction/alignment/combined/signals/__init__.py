"""One module a signal. Each subclass of Signal in this folder is found and used."""

from functools import cache

from extraction.alignment.combined.discovery import subclasses
from extraction.alignment.combined.logit import NONE
from extraction.alignment.combined.signals.base import Signal, Weight
from extraction.alignment.encoder import uses_encoder
from extraction.alignment.task import Task

NONE_WEIGHT = Weight(4.0, 5.0)


@cache
def all_signals() -> list[type[Signal]]:
    """In the order in which their reasons are shown."""
    return sorted(subclasses(__name__, Signal), key=lambda signal: signal.order)


def signals_for(task: Task) -> list[type[Signal]]:
    return [signal for signal in all_signals() if signal.applies_to(task)]


def declared_weights(task: Task) -> dict[str, Weight]:
    return {name: weight for signal in signals_for(task) for name, weight in signal.weights.items()}


def starting_weights(task: Task) -> dict[str, float]:
    """Where training starts from, in log-odds."""
    weights = declared_weights(task) | {NONE: NONE_WEIGHT}
    if uses_encoder(task):
        return {name: weight.with_encoder for name, weight in weights.items()}
    return {name: weight.without_encoder for name, weight in weights.items()}
