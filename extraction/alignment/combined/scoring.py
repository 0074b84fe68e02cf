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
from extraction.alignment.combined.signals.composition import Composition
from extraction.alignment.combined.signals.reverse import Reverse
from extraction.alignment.combined.signals.shape import Shape
from extraction.alignment.combined.signals.untranslated import Untranslated
from extraction.alignment.combined.signals.word_matching import WordMatching
from extraction.terms.term import Term
from extraction.values import Floats, Integers

_BATCH = 1000
_MOST_TRANSLATIONS = 10
_WEAK = 0.1
# A word may have another sense inside a phrase than alone, so a dictionary's other senses stay in play.
_LISTED_STRENGTH = 0.45
_RELATED = 0.55  # a similarity of usage, from which two source words may share a translation
_NEW_WORD = 0.5  # a coined word may be the best that a word has alone, yet a phrase has other ways


@dataclass(frozen=True, eq=False, repr=False)
class Scored:
    """A shortlist with its scores. Arrays have one item a pair."""

    shortlist: Shortlist
    accepted: NDArray[np.bool_]
    rejected: NDArray[np.bool_]
    log_odds: Floats
    shares: Floats  # of the source's probability
    best_first: Integers  # places, with each source's together


class Scorer:
    """Scores terms with a model.

    Keeps the translations that it has worked out, which saves time and changes no result.
    """

    def __init__(self, model: Model) -> None:
        self.model = model
        self._glossary: dict[Term, list[Translation]] = {}
        self._needs = needed_for(model.task)
        self._depth = cache(self._depth_of)

    def score(self, sources: Sequence[Term]) -> Iterator[Scored]:
        """The terms' scored shortlists, in batches that also hold the parts that had to be scored first."""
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
    values = scored.shortlist.values
    strengths = np.sqrt(scored.shares) * np.where(values[Rewritten.new_word] > 0, _NEW_WORD, 1)
    # What drops or adds a word may do for a term that stands alone. Built upon, it would spoil every longer term.
    for flaw in (Composition.only_head, Composition.only_modifier, Shape.adds_to_fragment, Untranslated.name_for_word):
        strengths *= 1 - values[flaw]
    # For want of a translation, a word gets some frequent word that surely translates another.
    is_unrelated = values.get(WordMatching.usage, np.zeros(len(pairs))) < _RELATED
    strengths *= 1 - values[Reverse.reverse_score] * (1 - scored.shares) * is_unrelated
    strengths = np.maximum(strengths, _LISTED_STRENGTH * values[Dictionary.listed])
    is_settled = np.bincount(pairs.row, scored.accepted)[pairs.row] > 0
    strengths = np.where(scored.accepted, 1, strengths * ~scored.rejected * np.where(is_settled, 0.5, 1))
    for places in pairs.by_source:
        kept = scored.best_first[places]
        kept = kept[strengths[kept] > _WEAK][:_MOST_TRANSLATIONS]
        yield [Translation(pairs.targets[pairs.column[place]], float(strengths[place])) for place in kept]
