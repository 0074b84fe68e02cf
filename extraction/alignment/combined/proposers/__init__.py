"""One module a proposer. Each subclass of Proposer in this folder is found and used."""

from functools import cache

from extraction.alignment.combined.discovery import subclasses
from extraction.alignment.combined.proposers.base import Proposer


@cache
def all_proposers() -> list[type[Proposer]]:
    return subclasses(__name__, Proposer)
