"""How far each suggestion list is trusted: first by its agreement with the corpus, then by the decisions."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from extraction.alignment.combined.model import Model
from extraction.alignment.combined.scoring import Scorer
from extraction.alignment.combined.signals.form import unknown_words
from extraction.alignment.combined.signals.spelling import Spelling
from extraction.alignment.combined.signals.untranslated import is_copy
from extraction.alignment.combined.suggestions import LocatedList, TrustedList, identity
from extraction.alignment.pairs import Decisions, ListedTranslation
from extraction.alignment.task import Task
from extraction.models.weights import fitted_weights
from extraction.store import Record, cached, name_for
from extraction.suggestions.lists import SuggestionList
from extraction.terms.phrases import as_term, look_up, phrase_key
from extraction.terms.term import Term
from extraction.values import shuffled

_SAMPLE = 200  # of a list's terms
_MOST_TRIED = 5000  # of its rows, to find those
_MOST_DECISIONS = 1000
_LATER = 0.5  # what it counts for when the right suggestion is not the first
_COGNATE, _OF_COGNATE = 0.5, 0.2  # the likeness of spelling from which a candidate is one, and what it counts for
_CARE = 2
_WORTHLESS, _EXCELLENT = 0.25, 0.8  # the accuracies at which trust is 0 and 1
_CORPUS_WORTH = 20  # in decisions, at most, so that reviewers have the last word


class Tally(NamedTuple):
    """Of so many terms, a list was right for so many. Both may be fractions."""

    right: float
    terms: float


_BEFORE_ANY_EVIDENCE = Tally(1.0, 2.0)


def with_suggestions(trained: Model, lists: Sequence[SuggestionList], decisions: Decisions) -> Model:
    """The model with these lists. `trained` knows no list and no decision, and is what they are measured against."""
    trusted: list[TrustedList] = []
    for listed in lists:
        if not listed.targets or any(listed.targets == earlier.located.listed.targets for earlier in trusted):
            continue  # a copy is no second opinion
        located = LocatedList(trained.task, listed)
        tallies = _BEFORE_ANY_EVIDENCE, _by_corpus(trained, located), _by_decisions(located, decisions)
        accuracy = sum(tally.right for tally in tallies) / sum(tally.terms for tally in tallies)
        trusted.append(TrustedList(located, float(np.interp(accuracy, [_WORTHLESS, _EXCELLENT], [0, 1]))))
    if not trusted:
        return trained
    trusted.sort(key=lambda one: -one.trust)
    return replace(trained, suggestions=tuple(trusted))


def _by_corpus(trained: Model, located: LocatedList) -> Tally:
    task, listed = trained.task, located.listed
    inputs = task.fingerprint, fitted_weights(task.encoder)["ranking"], listed.targets, sorted(listed.shown)

    def measure() -> Record:
        return agreement(trained, located)._asdict()

    found = Tally(**cached(task.store, name_for("models", "agreement", *inputs), measure))
    scale = _CORPUS_WORTH / max(found.terms, _CORPUS_WORTH)
    return Tally(found.right * scale, found.terms * scale)


def agreement(trained: Model, located: LocatedList) -> Tally:
    """The chances that the model gives the list's suggestions, against those that it would give the right answers.

    If its chances p are honest, the right answer gets the sum of p² on average. So a term that the corpus says
    little about counts for little, and a list is not blamed for knowing more. Built candidates count for nothing,
    since the model is too sure of them where the two corpora cover different ground.
    """
    task = trained.task
    sample = _sample(located)
    right = terms = 0.0
    for scored in Scorer(trained).score(sample):
        pairs = scored.shortlist.pairs
        # Even a poor list gets the cognates right, so they say little about the rest.
        telling = np.where(scored.shortlist.values[Spelling.spelling] > _COGNATE, _OF_COGNATE, 1)
        for source, places in zip(pairs.sources, pairs.by_source, strict=True):
            if source in sample:
                shares = scored.shares[places] * pairs.is_attested[places]
                candidates = (identity(task, pairs.targets[column]) for column in pairs.column[places].tolist())
                chances = dict(zip(candidates, (shares * telling[places]).tolist(), strict=True))
                first, *later = (chances.get(identity(task, term), 0) for term in located.of(source))
                right += first + _LATER * max(later, default=0)
                terms += float(shares @ (shares * telling[places]))
    firsts = [(source, located.of(source)[0]) for source in sample]
    sound = [not (unknown_words(task, target) or is_copy(task, source, target)) for source, target in firsts]
    # A list that invents words, or leaves them untranslated, is as careless where nothing shows it.
    care = float(np.mean(sound)) ** _CARE if sound else 1
    return Tally(care * min(right, terms), terms)


def _sample(located: LocatedList) -> list[Term]:
    """A fair sample of the list's own terms, whatever their order, and whichever are being ranked."""
    listed, index = located.listed, located.task.source
    texts = shuffled(listed.targets.keys() - listed.shown.keys())
    # Searching the text for a phrase that is no unit is slow, and a long list may be mostly about other things.
    tried = (text for place, text in enumerate(texts) if place < _MOST_TRIED or index.find(text) is not None)
    found = (look_up(index, text) for text in tried)
    return list(dict.fromkeys(islice((term for term in found if term and located.rows_of(term)), _SAMPLE)))


def _by_decisions(located: LocatedList, decisions: Decisions) -> Tally:
    """The list's tally over the terms that have an accepted translation, or a rejected first suggestion."""
    task = located.task
    verdicts = task.verdicts(decisions)
    texts = shuffled(source for source, _ in decisions.accepted + decisions.rejected)
    decided = dict.fromkeys(as_term(task.source, text) for text in texts)
    right = terms = 0.0
    for source in islice(filter(located.rows_of, decided), _MOST_DECISIONS):
        first, *later = (identity(task, term) for term in located.of(source))
        accepted = _identities(task, verdicts.accepted.of(source))
        if accepted or first in _identities(task, verdicts.rejected.of(source)):
            right += 1 if first in accepted else _LATER * bool(accepted.intersection(later))
            terms += 1
    return Tally(right, terms)


def _identities(task: Task, entries: Sequence[ListedTranslation]) -> set[int | str]:
    units = {entry.unit for entry in entries if entry.unit is not None}
    return {*units, *(phrase_key(task.target.language, entry.text) for entry in entries)}
