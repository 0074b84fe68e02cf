"""The combined method: a model's shortlists in order, with confidences and reasons."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from extraction.alignment.combined.candidates import CandidatePairs
from extraction.alignment.combined.confidence import confidences
from extraction.alignment.combined.model import Model
from extraction.alignment.combined.proposers.dictionary import Dictionary
from extraction.alignment.combined.scoring import Scored, Scorer
from extraction.alignment.combined.shortlist import Shortlist
from extraction.alignment.combined.signals.form import Form, unknown_words
from extraction.alignment.method import Candidate, Method
from extraction.alignment.published.compositional import accepted_reason
from extraction.messages import Message
from extraction.models.weights import fitted_weights
from extraction.terms.term import NO_UNIT, Term
from extraction.values import Floats, Integers

_SHARE_FOR_SUGGESTED, _SHARE_FOR_LISTED = 4, 6  # one place in so many
# These variants say the same as their base term. The others narrow it, and leave it a place of its own.
_SYNONYMOUS = ("permutation", "relational adjective", "acronym")


class Combined(Method):
    """Ranks terms with a model."""

    def __init__(self, model: Model) -> None:
        super().__init__(model.task)
        self.model = model
        self._scorer = Scorer(model)
        self._bases = {variant: (base, kind) for variant, base, kind in self.task.target.variants}

    def rank(self, sources: Sequence[Term]) -> Iterator[list[Candidate]]:
        ranked: dict[Term, list[Candidate]] = {}
        for scored in self._scorer.score(sources):
            ranked.update(self._candidates(scored, set(sources)))
        return (ranked[source] for source in sources)

    def _candidates(self, scored: Scored, asked: set[Term]) -> Iterator[tuple[Term, list[Candidate]]]:
        found, pairs = scored.shortlist, scored.shortlist.pairs
        decided = scored.accepted | scored.rejected
        chosen: list[int] = []
        for source, places in zip(pairs.sources, pairs.by_source, strict=True):
            kept = self._shown(found, scored.best_first[places], decided) if source in asked else []
            chosen += sorted(kept, key=scored.rejected.__getitem__)
        shown = pairs.subset(np.array(chosen, np.int64))
        confidence = self._confidences(scored)[chosen].tolist()
        candidates = []
        for place, chance, why in zip(chosen, confidence, _explain(found, shown, chosen), strict=True):
            why = [accepted_reason(), *why] if scored.accepted[place] else why
            term = pairs.targets[pairs.column[place]]
            if found.values[Form.guessed][place] and not scored.accepted[place]:
                why = [_guess_reason(unknown_words(self.task, term)), *why]
            why = why or [Message("Only weak signs, such as a similar frequency")]
            candidates.append(Candidate(term, chance, why, chance, self._parts(found, place, term)))
        return zip(pairs.sources, (candidates[places] for places in shown.by_source), strict=True)

    def _confidences(self, scored: Scored) -> Floats:
        """Each pair's chance of being right, which is 1 once a reviewer has accepted it."""
        order = np.lexsort((-scored.shares, scored.shortlist.pairs.row))
        values = {feature: column[order] for feature, column in scored.shortlist.values.items()}
        weights = fitted_weights(self.task.encoder)["confidence"]
        chances = np.empty(len(order))
        chances[order] = confidences(scored.shares[order], scored.shortlist.pairs.row, values, weights)
        return np.where(scored.accepted, 1, chances)

    def _parts(self, found: Shortlist, place: int, term: Term) -> Sequence[Term]:
        """What the corpus has of a candidate that it lacks: the parts that it was built from, or else its words."""
        if term.frequency:
            return ()
        built_from = next((one.parts for one in found.proposals.get(place, ()) if one.parts), ())
        words = self.task.target.terms(word for word in term.words if word != NO_UNIT)
        return [part for part in dict.fromkeys(built_from or words) if part.frequency]

    def _one_of_each_family(self, found: Shortlist, best_first: Integers, decided: NDArray[np.bool_]) -> list[int]:
        """One source's pairs, without the variants of a term that is already there."""
        pairs = found.pairs
        places: list[int] = []
        families: set[object] = set()
        meanings: set[object] = set()
        texts: set[str] = set()  # a noun and an adjective may be two units with one spelling
        for place, column in zip(best_first.tolist(), pairs.column[best_first].tolist(), strict=True):
            term = pairs.targets[column]
            if term.text in texts or not (term.frequency or decided[place] or self.task.options.build):
                continue
            base, kind = (term.text, "") if term.unit is None else self._bases.get(term.unit, (term.unit, ""))
            means_base = not kind or kind in _SYNONYMOUS
            if not (decided[place] or found.is_suggested[place]) and base in (meanings if means_base else families):
                continue
            places.append(place)
            texts.add(term.text)
            families.add(base)
            if means_base:
                meanings.add(base)
        return places

    def _shown(self, found: Shortlist, best_first: Integers, decided: NDArray[np.bool_]) -> list[int]:
        """The places of the pairs that a source's list holds, best first.

        Whoever gave a dictionary or suggestions expects to see them, so the last places may go to those.
        """
        top = self.task.options.top
        places = self._one_of_each_family(found, best_first, decided)
        suggested = [place for place in places if found.is_suggested[place]][: top // _SHARE_FOR_SUGGESTED]
        listed = [place for place in places if found.values[Dictionary.listed][place]][: top // _SHARE_FOR_LISTED]
        reserved = list(dict.fromkeys(suggested + listed))
        others = [place for place in places if place not in reserved][: top - len(reserved)]
        return sorted(reserved + others, key=places.index)


def _guess_reason(words: Sequence[str]) -> Message:
    return Message("A guess: no document, dictionary or word list has “{word}”", word=words[0])


def _explain(found: Shortlist, shown: CandidatePairs, places: list[int]) -> list[list[Message]]:
    """The reasons for each of the pairs that are shown, which have these places on the shortlist."""
    values = {name: column[places] for name, column in found.values.items()}
    by_signal = [signal.explain(shown, values) for signal in found.signals]
    explained = []
    for place, of_signals in zip(places, zip(*by_signal, strict=True), strict=True):
        # How a candidate came about is said once, by the first proposer that has something to say.
        proposals = found.proposals.get(place, ())
        of_proposers = [one.reason for one in proposals if one.reason and not one.is_suggestion][:1]
        of_lists = [one.reason for one in proposals if one.reason and one.is_suggestion]
        explained.append([*of_lists, *of_proposers, *filter(None, of_signals)])
    return explained
