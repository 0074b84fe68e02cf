"""One module a signal. Each subclass of Signal in this folder is found and used."""

from functools import cache

from extraction.alignment.combined.discovery import subclasses
from extraction.alignment.combined.signals.base import Signal
from extraction.alignment.task import Task


@cache
def all_signals() -> list[type[Signal]]:
    """Every signal, in the order in which their reasons are shown."""
    return sorted(subclasses(__name__, Signal), key=lambda signal: signal.order)


def signals_for(task: Task) -> list[type[Signal]]:
    """The signals that apply to the task."""
    return [signal for signal in all_signals() if signal.applies_to(task)]
