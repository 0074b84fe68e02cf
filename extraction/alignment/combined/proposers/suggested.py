"""What suggestion lists and connected models give for a term, as far as each has earned trust: see trust.py."""

from collections.abc import Iterator

import numpy as np
from scipy.special import expit

from extraction.alignment.combined import logit
from extraction.alignment.combined.candidates import CandidatePairs
from extraction.alignment.combined.features import AGAINST, FOR, Feature, Values, features_of
from extraction.alignment.combined.proposers.base import Proposal, Proposer
from extraction.alignment.combined.signals.sentence_pairs import Translated
from extraction.alignment.combined.suggestions import Suggestion, identity, suggestions_for
from extraction.messages import Message
from extraction.terms.term import Term
from extraction.values import Floats

_FURTHER_LISTS = 0.5  # each counts for so much of the one before, since lists make the same mistakes
# Sentence pairs show a term's usage. So the other signals keep more of their weight, and a list's order says less.
_SEEN, _ORDER_SEEN = 0.25, 0.5
_FAR_AHEAD, _SOFTNESS = 7, 1.5  # in log-odds
_SOME_TRUST = 0.3
_SELDOM = 3  # occurrences


class Suggested(Proposer):
    """Proposes what the lists suggest. Every value is in proportion to the trust in its list."""

    suggested = Feature(FOR)
    suggested_first = Feature(FOR)
    suggested_unused = Feature(AGAINST)  # the corpus lacks it, but has another of the suggestions
    # The other signals are as sure of a literal translation as of a right one, and know nothing of "garrot". So
    # where a list speaks, their sum counts for less. Merely adding to it does worse than the list alone.
    other_signals = Feature(AGAINST)
    has_suggestions = Feature(AGAINST)  # the same for all of a term's candidates, so it only moves "none of these"
    order = 15

    def propose(self, source: Term) -> Iterator[Proposal]:
        return (_proposal(one) for one in suggestions_for(self.model.suggestions, source) if one.trust >= _SOME_TRUST)

    def reconsider(self, pairs: CandidatePairs, values: Values) -> Values:
        if not self.model.suggestions:
            return {}
        log_odds = logit.log_odds(values, self.model.weights)
        paired = values.get(Translated.paired, np.zeros(len(pairs)))
        guessed = log_odds * (1 - _SEEN * paired)
        shares = logit.chances(log_odds, pairs.row)
        found = {name: np.zeros(len(pairs), np.float32) for name in features_of(Suggested)}
        for source, places in zip(pairs.sources, pairs.by_source, strict=True):
            suggestions = suggestions_for(self.model.suggestions, source)
            if not suggestions:
                continue
            targets = [pairs.targets[column] for column in pairs.column[places].tolist()]
            frequency = np.array([term.frequency for term in targets])
            support, as_first = self._support(suggestions, targets)
            not_overruled = 1 - _overruled(log_odds[places], shares[places], frequency, support > 0)
            trust = not_overruled * min(support.max(), 1)
            found[self.suggested][places] = not_overruled * support
            found[self.suggested_first][places] = not_overruled * as_first * (1 - _ORDER_SEEN * paired[places])
            found[self.suggested_unused][places] = (
                not_overruled * support * (frequency == 0) * _in_use(support, frequency)
            )
            found[self.other_signals][places] = trust * guessed[places]
            found[self.has_suggestions][places] = trust
        return found

    def _support(self, suggestions: list[Suggestion], targets: list[Term]) -> tuple[Floats, Floats]:
        """For each target, the joint trust of the lists that have it, and of those that have it first."""
        by_target: dict[int | str, list[Suggestion]] = {}
        for suggestion in suggestions:
            by_target.setdefault(identity(self.task, suggestion.term), []).append(suggestion)
        support, as_first = np.zeros((2, len(targets)), np.float32)
        for place, target in enumerate(targets):
            if found := by_target.get(identity(self.task, target)):
                support[place] = _jointly([one.trust for one in found])
                as_first[place] = _jointly([one.trust for one in found if one.is_first])
        return support, as_first


class Distrusted(Proposer):
    """Proposes what a poor list suggests. It comes last, so that its spelling never replaces another proposer's."""

    order = 200

    def propose(self, source: Term) -> Iterator[Proposal]:
        return (_proposal(one) for one in suggestions_for(self.model.suggestions, source) if one.trust < _SOME_TRUST)


def _proposal(suggestion: Suggestion) -> Proposal:
    return Proposal(suggestion.term, reason=_reason(suggestion), is_suggestion=True)


def _jointly(trusts: list[float]) -> float:
    return sum(trust * _FURTHER_LISTS**place for place, trust in enumerate(sorted(trusts, reverse=True)))


def _in_use(support: Floats, frequency: Floats) -> float:
    """From 0 to 1: how far the corpus has one of the suggestions, among the best supported."""
    return float(support[frequency > 0].max(initial=0) / max(support.max(), 1e-6))


def _overruled(log_odds: Floats, shares: Floats, frequency: Floats, is_suggested: np.ndarray) -> float:
    """From 0 to 1, for one term: how surely the corpus has a wording of its own, far ahead of every suggestion."""
    strength = shares * frequency / (frequency + _SELDOM)
    own = strength.argmax()
    lead = log_odds[own] - log_odds[is_suggested].max(initial=-np.inf)
    return float(strength[own] * expit((lead - _FAR_AHEAD) / _SOFTNESS))


def _reason(suggestion: Suggestion) -> Message:
    origin, count = suggestion.origin, suggestion.term.frequency
    if not count:
        return Message("Suggested by {origin}, but not in the target documents", origin=origin)
    if count == 1:
        return Message("Suggested by {origin}, and once in the target documents", origin=origin)
    return Message("Suggested by {origin}, and {count} times in the target documents", origin=origin, count=count)
