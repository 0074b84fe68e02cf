"""A feature is one number that a signal or a proposer gives to each pair, and that a weight turns into log-odds."""

from collections.abc import Mapping
from typing import NamedTuple

from extraction.values import Floats

FOR, AGAINST = 1, -1
UNSCORED = "the reference lists say where the right candidate ranks, but not how misleading a wrong one is"
TOO_RARE = "the reference lists hold too few such terms to fit it"


class Reasoned(NamedTuple):
    """A weight that is not fitted, and why."""

    weight: float
    reason: str


class Feature:
    """Declared as an attribute of its signal or proposer, whose name it takes: `listed = Feature(FOR)`.

    A fit may find that a feature is worthless, but never turns its sign round.
    """

    name = ""

    def __init__(self, sign: int, reasoned: Reasoned | None = None) -> None:
        self.sign, self.reasoned = sign, reasoned

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __repr__(self) -> str:
        return f"Feature({self.name})"


def set_to(weight: float, because: str) -> Feature:
    """A feature whose weight is set by reasoning."""
    return Feature(FOR if weight > 0 else AGAINST, Reasoned(weight, because))


def features_of(owner: type) -> list[Feature]:
    """The features that a class of signal or proposer declares."""
    return [value for value in vars(owner).values() if isinstance(value, Feature)]


class NoneOfThese:
    """The choice that competes with all of a term's candidates."""

    none = Feature(FOR)


NONE = NoneOfThese.none
Values = Mapping[Feature, Floats]  # each array has one item a pair
Weights = Mapping[Feature, float]
