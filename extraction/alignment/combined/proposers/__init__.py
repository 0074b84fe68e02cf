"""One module a proposer. Each subclass of Proposer in this folder is found and used."""

from functools import cache

from extraction.alignment.combined.discovery import subclasses
from extraction.alignment.combined.proposers.base import Proposer
from extraction.alignment.task import Task


@cache
def all_proposers() -> list[type[Proposer]]:
    """Every proposer, in the order in which their reasons are shown."""
    return sorted(subclasses(__name__, Proposer), key=lambda proposer: proposer.order)


def proposers_for(task: Task) -> list[type[Proposer]]:
    """The proposers that apply to the task."""
    return [proposer for proposer in all_proposers() if proposer.applies_to(task)]
