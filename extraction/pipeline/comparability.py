"""How well two sides suit each other, and how much of them the dictionaries cover."""

import numpy as np

from extraction.alignment.pairs import UNDECIDED, Decisions
from extraction.alignment.task import Task
from extraction.terms.index import TermIndex


def corpus_figures(task: Task, decisions: Decisions = UNDECIDED) -> dict[str, dict[str, float | None]]:
    """For "source" and "target", shares from 0 to 1 of the units seen twice or more; None if there are none.

    `comparability`: of the words that a dictionary lists, those with a translation on the other side.
    `single` and `complex`: the units that a dictionary translates into the other side.
    """
    pairs, links = task.knowledge.pairs(decisions), task.known_links(decisions)
    return {
        name: _side(index, {pair[side] for pair in pairs}, [link[side] for link in links])
        for side, (name, index) in enumerate((("source", task.source), ("target", task.target)))
    }


def _side(index: TermIndex, headwords: set[str], translated: list[int]) -> dict[str, float | None]:
    units = np.arange(len(index))
    is_translated = np.isin(units, translated)
    listed = {index.find(text, loosely=False) for text in headwords}
    is_listed = np.isin(units, [unit for unit in listed if unit is not None])
    repeated, single = index.frequency > 1, index.length == 1
    groups = {
        "comparability": repeated & single & is_listed,
        "single": repeated & single,
        "complex": repeated & ~single,
    }
    return {name: float(is_translated[group].mean()) if group.any() else None for name, group in groups.items()}
