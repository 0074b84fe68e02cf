"""Scoring terms in turn: words first, then the terms that are built from them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from extraction.alignment.combined import logit
from extraction.alignment.combined.dependence import needed_for
from extraction.alignment.combined.glossary import Translation
from extraction.alignment.combined.model import Model
from extraction.alignment.combined.proposers.dictionary import Dictionary
from extraction.alignment.combined.proposers.rewritten import Rewritten
from extraction.alignment.combined.shortlist import Shortlist, shortlist
from extraction.terms.term import Term
from extraction.values import Floats, Integers

_BATCH = 1000
_MOST_TRANSLATIONS = 10
_WEAK = 0.1
# A word may have another sense inside a phrase than alone, so a dictionary's other senses stay in play.
_LISTED_STRENGTH = 0.45
_NEW_WORD = 0.5  # a coined word may be the best that a word has alone, yet a phrase has other ways


@dataclass(frozen=True, eq=False, repr=False)
class Scored:
    """Arrays have one item for each of the shortlist's pairs."""

    shortlist: Shortlist
    accepted: NDArray[np.bool_]
    rejected: NDArray[np.bool_]
    log_odds: Floats
    shares: Floats  # of the source's probability
    best_first: Integers  # places, with each source's together


class Scorer:
    """Keeps the translations that it has worked out, which saves time and changes no result."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self._glossary: dict[Term, list[Translation]] = {}
        self._needs = needed_for(model.task)
        self._depth = cache(self._depth_of)

    def score(self, sources: Sequence[Term]) -> Iterator[Scored]:
        """In batches, in no particular order, which also hold the parts that had to be scored first."""
        wanted = list(dict.fromkeys(sources))
        seen = set(wanted)
        for term in wanted:  # which grows on the way
            new = [part for part in self._needs(term) if part not in seen and part not in self._glossary]
            seen.update(new)
            wanted += new
        for depth in sorted(set(map(self._depth, wanted))):
            terms = [term for term in wanted if self._depth(term) == depth]
            for start in range(0, len(terms), _BATCH):
                yield self._score(terms[start : start + _BATCH])

    def _depth_of(self, source: Term) -> int:
        return 1 + max(map(self._depth, self._needs(source)), default=0)

    def _score(self, sources: Sequence[Term]) -> Scored:
        model = self.model
        glossary = {part: self._glossary[part] for source in sources for part in self._needs(source)}
        found = shortlist(model, sources, glossary)
        pairs = found.pairs
        accepted = pairs.are_in(model.verdicts.accepted)
        rejected = pairs.are_in(model.verdicts.rejected) & ~accepted
        log_odds = found.log_odds(model.weights)
        shares = logit.chances(log_odds, pairs.row, excluded=rejected)
        scored = Scored(found, accepted, rejected, log_odds, shares, np.lexsort((-log_odds, ~accepted, pairs.row)))
        self._glossary.update(zip(sources, _translations(scored), strict=True))
        return scored


def _translations(scored: Scored) -> Iterator[list[Translation]]:
    """For each source, the candidates that are worth building with."""
    pairs = scored.shortlist.pairs
    strengths = np.maximum(np.sqrt(scored.shares), _LISTED_STRENGTH * scored.shortlist.values[Dictionary.listed])
    strengths = np.where(scored.shortlist.values[Rewritten.new_word] > 0, _NEW_WORD * strengths, strengths)
    is_settled = np.bincount(pairs.row, scored.accepted)[pairs.row] > 0
    strengths = np.where(scored.accepted, 1, strengths * ~scored.rejected * np.where(is_settled, 0.5, 1))
    for places in pairs.by_source:
        kept = scored.best_first[places]
        kept = kept[strengths[kept] > _WEAK][:_MOST_TRANSLATIONS]
        yield [Translation(pairs.targets[pairs.column[place]], float(strengths[place])) for place in kept]
