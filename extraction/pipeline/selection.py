"""Choosing the source terms to list and to translate."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

from extraction.spelling import squash
from extraction.terms.index import TermIndex
from extraction.terms.phrases import look_up
from extraction.terms.term import Term
from extraction.values import Floats

_CUTOFF = 0.21  # the termhood where precision and recall balance


@dataclass(frozen=True)
class Selection:
    """The source terms that a run translates, and the requested texts that its documents lack."""

    terms: Sequence[Term]  # to translate, in order
    requested: Mapping[str, Term]  # by the text that was asked for
    absent: Sequence[str]


def listed_terms(index: TermIndex, termhood: Floats) -> list[int]:
    """The units that are worth a place in a term list, best first."""
    ranked = index.ranked(termhood).tolist()
    # A short text has few sure terms, yet its best ones are still worth seeing.
    return ranked[: max(int((termhood > _CUTOFF).sum()), min(len(ranked) // 10, 100), 20)]


def select_terms(
    source: TermIndex,
    count: int,
    requested: Iterable[str] = (),
    stop: Iterable[str] = (),
    termhood: Floats | None = None,
) -> Selection:
    """The best `count` terms outside the stop list, and then those asked for. `termhood` replaces the index's own."""
    stopped = {source.find(text) for text in stop}
    # Two units may differ by no more than a hyphen, and then share their decisions.
    ranked = source.ranked(termhood).tolist()
    distinct = (unit for unit in ranked if source.spellings[squash(source.texts[unit])] == unit)
    best = source.terms(islice((unit for unit in distinct if unit not in stopped), count))
    found = {text: look_up(source, text) for text in requested}
    present = {text: term for text, term in found.items() if term}
    absent = tuple(text for text in found if text not in present)
    return Selection(tuple(dict.fromkeys([*best, *present.values()])), present, absent)
