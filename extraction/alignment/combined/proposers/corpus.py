"""The units of the target corpus that the signals' searches favour. They fill what the other proposers leave."""

from collections.abc import Sequence

import numpy as np

from extraction.alignment.combined.features import Values
from extraction.alignment.combined.model import Model
from extraction.alignment.combined.signals.base import Signal
from extraction.similarity import best_columns, blocks
from extraction.values import Integers

_SHORTLIST = 100
_QUICK_SHORTLIST = 30
_FROM_EACH_SEARCH = 6
# Far above any sum of signals.
_FAVOURED, _NAMED = 100, 1000

Found = tuple[Integers, Integers, Values]


def search_pool(model: Model, signals: Sequence[Signal], named: Sequence[Integers], quickly: bool) -> Found:
    """The `row`, `column` and `searched` of Pairs. `named` has the columns that each source's list must hold."""
    parts = [_search_block(model, signals, named, rows, quickly) for rows in blocks(len(named), len(model.task.pool))]
    rows, columns, searched = zip(*parts, strict=True)
    joined = {name: np.concatenate([part[name] for part in searched]) for name in searched[0]}
    return np.concatenate(rows), np.concatenate(columns), joined


def _search_block(
    model: Model, signals: Sequence[Signal], named: Sequence[Integers], rows: slice, quickly: bool
) -> Found:
    size = len(model.task.pool)
    places = np.arange(rows.stop - rows.start)
    searches = [search for signal in signals if (search := signal.search(rows))]
    scores = {name: found for search in searches for name, found in search.scores.items()}
    priority = np.zeros((len(places), size), np.float32)
    # Those that are the same for every source are added up first, which spares passes over the block.
    priority += np.asarray(sum(search.estimate for search in searches if search.estimate.ndim < 2), np.float32)
    for search in searches:
        if search.estimate.ndim == 2:
            priority += search.estimate
    for one in () if quickly else scores.values():
        best = best_columns(one, _FROM_EACH_SEARCH)
        priority[places[:, None], best] += _FAVOURED * (one[places[:, None], best] > 0)
    for place, columns in enumerate(named[rows]):
        priority[place, columns[columns < size]] += _NAMED
    best = best_columns(priority, _QUICK_SHORTLIST if quickly else _SHORTLIST)

    chosen = [
        [*found, *sorted(set(more.tolist()).difference(found))]
        for found, more in zip(best.tolist(), named[rows], strict=True)
    ]
    row, column = np.repeat(places, [len(columns) for columns in chosen]), np.concatenate(chosen)
    searched = {name: one[row, np.minimum(column, size - 1)] * (column < size) for name, one in scores.items()}
    return row + rows.start, column, searched
