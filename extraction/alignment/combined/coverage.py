"""Soft composition: how well the parts of two terms cover each other, under uncertain word translations."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from extraction.alignment.parts import MOST_ATOMS, Parts
from extraction.alignment.similarity import inverse
from extraction.alignment.task import Link
from extraction.terms.index import Floats
from extraction.tokens import Integers

_FLOOR = 0.05  # what an untranslated atom counts for in a geometric mean


@dataclass
class Segments:
    """The segments of some units, one after another. `starts` has one item a unit, and one more."""

    starts: Integers
    part: Integers
    covers: np.ndarray  # shape (segments, MOST_ATOMS), true for each atom of the unit that it covers
    sizes: Integers  # atoms in each unit

    @classmethod
    def of(cls, parts: Parts, units: Integers, whole: bool) -> "Segments":
        """Without `whole`, a unit's own dictionary entry can play no part."""
        rows, sizes = [], []
        for unit in units.tolist():
            atoms = parts.atoms(unit)
            rows.append([segment for segment in parts.segments(unit) if whole or segment[2] - segment[1] < len(atoms)])
            sizes.append(len(atoms))
        part, start, end = np.array([segment for row in rows for segment in row], np.int64).reshape(-1, 3).T
        places = np.arange(MOST_ATOMS)
        covers = (start[:, None] <= places) & (places < end[:, None])
        return cls(np.cumsum([0, *map(len, rows)]), part, covers, np.array(sizes, np.int64))

    def shares(self, part_count: int) -> sparse.csr_array:
        """Shape (units, parts): the square root of the share of a unit that each segment covers."""
        share = np.sqrt(self.covers.sum(axis=1) / np.repeat(self.sizes, np.diff(self.starts))).astype(np.float32)
        return sparse.csr_array((share, self.part, self.starts), shape=(len(self.sizes), part_count))

    def spread(self, rows: Integers) -> tuple[Integers, Integers]:
        """Every segment of each of `rows`, and the position in `rows` that it comes from."""
        counts = np.diff(self.starts)[rows]
        origin = np.repeat(np.arange(len(rows)), counts)
        return self.starts[rows][origin] + np.arange(len(origin)) - (np.cumsum(counts) - counts)[origin], origin


class Coverage:
    """`table` has shape (source parts, target parts), with strengths from 0 to 1."""

    def __init__(self, table: sparse.csr_array, targets: Segments) -> None:
        self.table, self.targets = table, targets
        self.by_target_part = targets.shares(table.shape[1]).T.tocsr()
        table.sort_indices()
        rows = np.repeat(np.arange(table.shape[0], dtype=np.int64), np.diff(table.indptr))
        self.keys = np.append(rows * table.shape[1] + table.indices, np.iinfo(np.int64).max)

    def estimate(self, sources: Segments) -> Floats:
        """Shape (sources, targets): rough and quick, to draw up a shortlist."""
        return (sources.shares(self.table.shape[0]) @ self.table @ self.by_target_part).toarray()

    def _matches(
        self, sources: Segments, rows: Integers, columns: Integers
    ) -> tuple[Integers, Integers, Integers, Floats]:
        """For pairs (rows[n], columns[n]): each n, source segment and target segment that translate, and how surely."""
        ours, pair = sources.spread(rows)
        theirs, origin = self.targets.spread(columns[pair])
        ours, pair = ours[origin], pair[origin]
        wanted = sources.part[ours] * self.table.shape[1] + self.targets.part[theirs]
        found = np.searchsorted(self.keys, wanted)
        hit = self.keys[found] == wanted
        return pair[hit], ours[hit], theirs[hit], self.table.data[found[hit]]

    def measure(self, sources: Segments, rows: Integers, columns: Integers) -> dict[str, Floats]:
        """For each pair: the mean cover of the source's atoms, and the geometric mean over both terms' atoms."""
        pair, ours, theirs, strength = self._matches(sources, rows, columns)
        means, logs = [], []
        for side, segments, units in ((sources, ours, rows), (self.targets, theirs, columns)):
            cover: Floats = np.zeros(len(rows) * MOST_ATOMS, np.float32)
            match, atom = np.nonzero(side.covers[segments])
            np.maximum.at(cover, pair[match] * MOST_ATOMS + atom, strength[match])
            cover, share = cover.reshape(-1, MOST_ATOMS), inverse(side.sizes[units].astype(np.float32))
            means.append(cover.sum(axis=1) * share)
            logs.append(np.log1p(cover / _FLOOR).sum(axis=1) * share)
        return {"source_covered": means[0], "all_covered": np.expm1((logs[0] + logs[1]) / 2) * _FLOOR}

    def steps(self, sources: Segments, rows: Integers, columns: Integers, least: float) -> list[tuple[Link, ...]]:
        """For each pair, the parts that translate each other: the surest that do not overlap, in source order."""
        pair, ours, theirs, strength = self._matches(sources, rows, columns)
        bits = 1 << np.arange(MOST_ATOMS)
        order = np.flatnonzero(strength >= least)
        order = order[np.argsort(-strength[order] - 0.01 * sources.covers[ours[order]].sum(axis=1), kind="stable")]
        masks = sources.covers[ours[order]] @ bits + (self.targets.covers[theirs[order]] @ bits << MOST_ATOMS)
        used = [0] * len(rows)
        chosen: list[list[tuple[int, Link]]] = [[] for _ in rows]
        links = zip(sources.part[ours[order]].tolist(), self.targets.part[theirs[order]].tolist(), strict=True)
        for number, mask, link in zip(pair[order].tolist(), masks.tolist(), links, strict=True):
            if not used[number] & mask:
                used[number] |= mask
                chosen[number].append((mask & -mask, link))
        return [tuple(link for _, link in sorted(steps)) for steps in chosen]
