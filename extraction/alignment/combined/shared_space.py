"""An encoder's vectors for two languages, brought closer together by the project's own words."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from extraction.similarity import blocks, unit_length
from extraction.values import Floats

_WHITENING = 0.25  # the power of the covariance that is divided out
_LEAST_VARIANCE = 0.02  # of the mean one: a small project has directions that it never uses
_STIFFNESS = 5  # how many pairs it takes to bend the source side towards the target side
_NEIGHBOURS = 10
_FEWEST = 200  # vectors of a side, from which its mean says more about its language than about its few words
_LEAST_TYPICAL = 0.3


class Crowding(NamedTuple):
    """How close the source side's own words come to each of some target vectors."""

    usual: Floats  # the mean similarity of the nearest few. A hub is near everything.
    best: Floats  # that of the nearest one, whose translation it may well be

    @classmethod
    def of(cls, sources: Floats, targets: Floats) -> "Crowding":
        """The crowding of the targets by these sources."""
        count = min(_NEIGHBOURS, len(sources))
        nearest = np.empty((len(targets), count), np.float32)
        for rows in blocks(len(targets), len(sources)):
            nearest[rows] = np.partition(targets[rows] @ sources.T, -count)[:, -count:]
        return cls(nearest.mean(axis=1), nearest.max(axis=1))


@dataclass(frozen=True, eq=False, repr=False)
class SharedSpace:
    """`of_sources(a) @ of_targets(b).T` is about 0 for unrelated words and 1 for translations, with any encoder."""

    means: Floats  # of the two sides
    source_map: Floats
    target_map: Floats
    scale: float

    @classmethod
    def fitted_to(cls, sources: Floats, targets: Floats) -> "SharedSpace":
        """The space of two corpora, from the vectors of their words. It needs no dictionary."""
        # Each language has a direction of its own, and a few more directions are strong in every text.
        means = np.array([side.sum(axis=0) / max(len(side), _FEWEST) for side in (sources, targets)])
        whitening = _whitening(np.vstack([sources - means[0], targets - means[1]]))
        ours, theirs = unit_length((sources - means[0]) @ whitening), unit_length((targets - means[1]) @ whitening)
        ours, theirs = _mutually_nearest(ours, theirs)
        stiffness = _STIFFNESS * np.eye(len(whitening), dtype=np.float32)
        bend = np.linalg.solve(ours.T @ ours + stiffness, ours.T @ theirs + stiffness)
        typical = float(np.einsum("ij,ij->i", unit_length(ours @ bend), theirs).mean())
        return cls(means, whitening @ bend, whitening, 1 / max(typical, _LEAST_TYPICAL))

    def of_sources(self, vectors: Floats) -> Floats:
        """Source vectors in this space, with a length of `scale`."""
        return self.scale * unit_length((vectors - self.means[0]) @ self.source_map)

    def of_targets(self, vectors: Floats) -> Floats:
        """Target vectors in this space, with a length of 1."""
        return unit_length((vectors - self.means[1]) @ self.target_map)


def _whitening(centred: Floats) -> Floats:
    """The matrix that evens out the variance of the directions, part of the way."""
    variances, directions = np.linalg.eigh((centred.T @ centred).astype(np.float64))
    # Few vectors cannot tell strong directions from chance.
    least = variances.mean() * max(_LEAST_VARIANCE, _FEWEST / len(centred)) + 1e-9
    return (directions * np.maximum(variances, least) ** -_WHITENING).astype(np.float32)


def _mutually_nearest(sources: Floats, targets: Floats) -> tuple[Floats, Floats]:
    """The source and target vectors that are each other's nearest, in pairs."""
    similarities = sources @ targets.T
    similarities -= Crowding.of(sources, targets).usual / 2
    nearest = similarities.argmax(axis=1)
    is_mutual = similarities.argmax(axis=0)[nearest] == np.arange(len(sources))
    return sources[is_mutual], targets[nearest[is_mutual]]
