"""Soft composition: how well the parts of two terms cover each other, under uncertain word translations."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse

from extraction.alignment.pairs import Link
from extraction.alignment.parts import MOST_ATOMS, Parts
from extraction.similarity import inverse
from extraction.terms.term import Term
from extraction.values import Floats, Integers

_FLOOR = 0.05  # what an untranslated atom counts for in a geometric mean
_COVERED = 0.3


@dataclass(frozen=True, eq=False)
class Segments:
    """The segments of some terms, one after another. `starts` has one item a term, and one more."""

    starts: Integers
    part: Integers
    covers: np.ndarray  # shape (segments, MOST_ATOMS), true for each atom of the term that it covers
    sizes: Integers  # atoms in each term

    @classmethod
    def of(cls, parts: Parts, terms: Sequence[Term], whole: bool) -> "Segments":
        """The terms' segments. Without `whole`, a term is not a segment of itself."""
        rows, sizes = [], []
        for term in terms:
            size = len(parts.term_atoms(term))
            rows.append(
                [(part, start, end) for part, start, end in parts.segments(term) if whole or end - start < size]
            )
            sizes.append(size)
        part, start, end = np.array([segment for row in rows for segment in row], np.int64).reshape(-1, 3).T
        places = np.arange(MOST_ATOMS)
        covers = (start[:, None] <= places) & (places < end[:, None])
        return cls(np.cumsum([0, *map(len, rows)]), part, covers, np.array(sizes, np.int64))

    def followed_by(self, others: "Segments") -> "Segments":
        """These terms' segments, and then the others'."""
        return Segments(
            np.concatenate([self.starts, others.starts[1:] + self.starts[-1]]),
            np.concatenate([self.part, others.part]),
            np.concatenate([self.covers, others.covers]),
            np.concatenate([self.sizes, others.sizes]),
        )

    def shares(self, part_count: int) -> sparse.csr_array:
        """Shape (terms, parts): the square root of the share of a term that each segment covers."""
        share = np.sqrt(self.covers.sum(axis=1) / np.repeat(self.sizes, np.diff(self.starts))).astype(np.float32)
        return sparse.csr_array((share, self.part, self.starts), shape=(len(self.sizes), part_count))

    def spread(self, rows: Integers) -> tuple[Integers, Integers]:
        """Every segment of each of `rows`, and the position in `rows` that it comes from."""
        counts = np.diff(self.starts)[rows]
        origin = np.repeat(np.arange(len(rows)), counts)
        place_in_term = np.arange(len(origin)) - (np.cumsum(counts) - counts)[origin]
        return self.starts[rows][origin] + place_in_term, origin


class Cover(NamedTuple):
    """How the parts of some pairs translate each other. Each array has one item a pair, from 0 to 1."""

    of_source: Floats  # the mean cover of the source's atoms
    of_both: Floats  # the geometric mean over both terms' atoms
    dropped: Floats  # how far some atom of the source is left over while others translate
    shortfall: Floats  # the most by which an atom of the source is covered less than its best translation would
    claimed: Floats  # the same for an atom of the target, which some other source word translates better
    added: Floats  # the same for the target
    only_modifier: Floats  # how surely the whole target translates just a part of the source, without its head
    only_head: Floats  # or with it


def _best_covers(segments: Segments, of_parts: Floats) -> Floats:
    """Shape (terms, MOST_ATOMS): the strength of each atom's best translation, from that of each part's."""
    single = np.flatnonzero(segments.covers.sum(axis=1) == 1)
    owners = np.repeat(np.arange(len(segments.sizes)), np.diff(segments.starts))[single]
    strengths = of_parts[segments.part[single]]
    best = np.zeros((len(segments.sizes), MOST_ATOMS), np.float32)
    np.maximum.at(best, (owners, segments.covers[single].argmax(axis=1)), strengths)
    return best


class Coverage:
    """Measures how the parts of source terms translate those of the `targets`.

    `table` has shape (source parts, target parts), with strengths from 0 to 1.
    """

    def __init__(self, table: sparse.csr_array, targets: Segments) -> None:
        table = table.sorted_indices()
        self.table, self.targets = table, targets
        rows = np.repeat(np.arange(table.shape[0], dtype=np.int64), np.diff(table.indptr))
        self.keys = np.append(rows * table.shape[1] + table.indices, np.iinfo(np.int64).max)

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

    def measure(self, sources: Segments, heads: Integers, rows: Integers, columns: Integers, claims: Floats) -> Cover:
        """The cover of each pair (rows[n], columns[n]). `heads` has the place of each source's head atom.

        `claims` has, for each target part, how surely it translates any source part at all.
        """
        pair, ours, theirs, strength = self._matches(sources, rows, columns)
        covers, means, logs, left_over = [], [], [], []
        for side, segments, terms in ((sources, ours, rows), (self.targets, theirs, columns)):
            cover: Floats = np.zeros(len(rows) * MOST_ATOMS, np.float32)
            match, atom = np.nonzero(side.covers[segments])
            np.maximum.at(cover, pair[match] * MOST_ATOMS + atom, strength[match])
            cover, share = cover.reshape(-1, MOST_ATOMS), inverse(side.sizes[terms].astype(np.float32))
            covers.append(cover)
            means.append(cover.sum(axis=1) * share)
            logs.append(np.log1p(cover / _FLOOR).sum(axis=1) * share)
            least = cover.min(axis=1, initial=1, where=np.arange(MOST_ATOMS) < side.sizes[terms][:, None])
            left_over.append(cover.max(axis=1, initial=0) * np.maximum(1 - least / _COVERED, 0))
        is_whole = self.targets.covers[theirs].sum(axis=1) == self.targets.sizes[columns[pair]]
        has_head = sources.covers[ours, heads[rows[pair]]]
        only = np.zeros((2, len(rows)), np.float32)
        np.maximum.at(only, (has_head[is_whole].astype(int), pair[is_whole]), strength[is_whole])
        return Cover(
            of_source=means[0],
            of_both=np.expm1((logs[0] + logs[1]) / 2) * _FLOOR,
            dropped=left_over[0],
            shortfall=(_best_covers(sources, self.table.max(axis=1).toarray().ravel())[rows] - covers[0]).max(
                axis=1, initial=0
            ),
            claimed=(_best_covers(self.targets, claims)[columns] - covers[1]).max(axis=1, initial=0),
            added=left_over[1],
            only_modifier=only[0],
            only_head=only[1],
        )

    def steps(self, sources: Segments, rows: Integers, columns: Integers, least: float) -> list[tuple[Link, ...]]:
        """For each pair, the parts that translate each other: the surest that do not overlap, in source order."""
        pair, ours, theirs, strength = self._matches(sources, rows, columns)
        bits = 1 << np.arange(MOST_ATOMS)
        order = np.flatnonzero(strength >= least)
        order = order[np.argsort(-strength[order] - 0.01 * sources.covers[ours[order]].sum(axis=1), kind="stable")]
        pair, ours, theirs = pair[order], ours[order], theirs[order]
        # One bit an atom: the source's, and above them the target's.
        masks = sources.covers[ours] @ bits + (self.targets.covers[theirs] @ bits << MOST_ATOMS)
        used = [0] * len(rows)
        chosen: list[list[tuple[int, Link]]] = [[] for _ in rows]
        links = zip(sources.part[ours].tolist(), self.targets.part[theirs].tolist(), strict=True)
        for number, mask, link in zip(pair.tolist(), masks.tolist(), links, strict=True):
            if not used[number] & mask:
                used[number] |= mask
                first_atom = mask & -mask
                chosen[number].append((first_atom, link))
        return [tuple(link for _, link in sorted(steps)) for steps in chosen]
