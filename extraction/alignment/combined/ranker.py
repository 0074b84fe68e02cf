"""The combined method: a model's shortlists in order, with confidences and reasons."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from extraction.alignment.combined import logit
from extraction.alignment.combined.candidates import Pairs
from extraction.alignment.combined.model import Model
from extraction.alignment.combined.shortlist import Shortlist, shortlist
from extraction.alignment.compositional import accepted_reason
from extraction.alignment.method import Candidate, Method
from extraction.messages import Message
from extraction.terms.term import Term
from extraction.tokens import Integers

_BATCH = 1000
# These variants say the same as their base term. The others narrow it, and leave it a place of its own.
_SYNONYMOUS = ("permutation", "relational adjective", "acronym")


class Combined(Method):
    def __init__(self, model: Model) -> None:
        super().__init__(model.task)
        self.model = model
        self._bases = {variant: (base, kind) for variant, base, kind in self.task.target.variants}

    def rank(self, sources: Sequence[Term]) -> Iterator[list[Candidate]]:
        for start in range(0, len(sources), _BATCH):
            yield from self._rank(shortlist(self.model, sources[start : start + _BATCH]))

    def _rank(self, found: Shortlist) -> Iterator[list[Candidate]]:
        pairs, verdicts = found.pairs, self.model.verdicts
        accepted = pairs.are_in(verdicts.accepted)
        rejected = pairs.are_in(verdicts.rejected) & ~accepted
        scores = found.log_odds(self.model.weights)
        confidence = np.where(accepted, 1, logit.chances(scores, pairs.row, excluded=rejected))
        best_first = np.lexsort((-scores, ~accepted, pairs.row))

        decided = accepted | rejected
        chosen: list[int] = []
        for places in pairs.by_source:
            kept = self._one_of_each_family(pairs, best_first[places], decided)
            chosen += sorted(kept, key=rejected.__getitem__)
        shown = pairs.subset(np.array(chosen, np.int64))
        reasons = _explain(found, shown, chosen)
        candidates = []
        for place, column, why in zip(chosen, shown.column.tolist(), reasons, strict=True):
            why = [accepted_reason(), *why] if accepted[place] else why
            why = why or [Message("Only weak signs, such as a similar frequency")]
            chance = float(confidence[place])
            candidates.append(Candidate(pairs.targets[column], chance, why, chance))
        return (candidates[places] for places in shown.by_source)

    def _one_of_each_family(self, pairs: Pairs, best_first: Integers, decided: NDArray[np.bool_]) -> list[int]:
        """The best of one source's pairs, without the variants of a term that is already there."""
        places: list[int] = []
        families: set[object] = set()
        meanings: set[object] = set()
        for place, column in zip(best_first.tolist(), pairs.column[best_first].tolist(), strict=True):
            term = pairs.targets[column]
            base, kind = (term.text, "") if term.unit is None else self._bases.get(term.unit, (term.unit, ""))
            means_base = not kind or kind in _SYNONYMOUS
            if not decided[place] and base in (meanings if means_base else families):
                continue
            places.append(place)
            if len(places) == self.task.options.top:
                break
            families.add(base)
            if means_base:
                meanings.add(base)
        return places


def _explain(found: Shortlist, shown: Pairs, places: list[int]) -> list[list[Message]]:
    """The reasons for each of the pairs that are shown, which have these places on the shortlist."""
    values = {name: column[places] for name, column in found.values.items()}
    by_signal = [signal.explain(shown, values) for signal in found.signals]
    return [[reason for reason in reasons if reason] for reasons in zip(*by_signal, strict=True)]
