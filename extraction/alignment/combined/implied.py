"""What a pair of phrases says about their words."""

from collections.abc import Iterable

import numpy as np

from extraction.alignment.combined.coverage import Coverage, Segments
from extraction.alignment.combined.model import Model
from extraction.alignment.pairs import Link

_SURE_PART = 0.5


def implied_links(model: Model, links: Iterable[Link], confirmed: bool = False) -> set[Link]:
    """The pairs of words that follow from these pairs of phrases.

    Where all but one part of a phrase pair translate, the two parts that are left translate too.

    If the pairs are `confirmed`, so are the parts that were only thought to translate.
    """
    task = model.task
    ours, theirs = task.source_parts, task.target_parts
    phrases = [
        (source, target)
        for source, target in sorted(links)
        if task.column[target] >= 0 and len(ours.atoms(source)) == len(theirs.atoms(target)) > 1
    ]
    sources, targets = np.array(phrases, np.int64).reshape(-1, 2).T
    segments = Segments.of(ours, task.source.terms(sources), whole=False)
    translated = Coverage(model.part_table, model.precomputed.pool_segments).steps(
        segments, np.arange(len(sources)), task.column[targets], _SURE_PART
    )
    implied: set[Link] = set()
    for (source, target), steps in zip(phrases, translated, strict=True):
        left = set(ours.atoms(source)).difference(*(ours.atoms(part) for part, _ in steps))
        right = set(theirs.atoms(target)).difference(*(theirs.atoms(part) for _, part in steps))
        if len(left) == len(right) == 1:
            implied.add((left.pop(), right.pop()))
        if confirmed:
            implied.update(steps)
    return {(source, target) for source, target in implied if source < len(task.source) and target < len(task.target)}
