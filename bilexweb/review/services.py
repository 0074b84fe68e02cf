"""Making and undoing decisions."""

import uuid
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import takewhile
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from bilexweb.common.api import Conflict
from bilexweb.lexicon import pairs
from bilexweb.lexicon.content import one_line
from bilexweb.projects.models import Project
from bilexweb.projects.services import lock_termbase
from bilexweb.review.conflicts import Precondition, contradicting
from bilexweb.review.entering import enter
from bilexweb.review.models import ENTERING_VERDICTS, PAIR_VERDICTS, Change, Decision, Verdict
from bilexweb.review.terms import keys_of_term
from bilexweb.runs.models import Candidate
from extraction.messages import InputError
from extraction.spelling import squash

# A term that was kept keeps its entry while it is put off, or has no equivalent.
_STAYING = (*ENTERING_VERDICTS, Verdict.LATER, Verdict.NO_EQUIVALENT)


@dataclass
class KeyedPair:
    """A source term and a translation, with all the keys that a decision about them may be filed under."""

    source: str
    target: str
    source_keys: Sequence[str] = ()
    target_keys: Sequence[str] = ()
    entry: int | None = None  # of several entries that have the source term, the one that the pair is to join

    def __post_init__(self) -> None:
        self.source, self.target = one_line(self.source), one_line(self.target)
        self.source_keys = [squash(self.source), *self.source_keys]
        self.target_keys = [squash(self.target), *self.target_keys]

    @property
    def is_listed(self) -> bool:
        """Whether it was given the keys of a term of the list."""
        return len(self.source_keys) > 1

    @classmethod
    def of(cls, candidate: Candidate) -> "KeyedPair":
        return cls(candidate.term.text, candidate.text, candidate.term.spellings, candidate.spellings)


def decisions_on_term(project: Project, source_keys: Sequence[str]) -> list[Decision]:
    """Those filed under any of a term's keys, oldest first, with the ones that were taken back."""
    return list(project.decisions.filter(source_key__in=source_keys).select_related("user"))


def decision_on_pair(project: Project, pair: KeyedPair, of_term: Sequence[Decision]) -> Decision:
    """The latest decision on the pair, one with a verdict if there is any; or else a new, unsaved one."""
    if decisions := [one for one in of_term if one.target_key in pair.target_keys]:
        return max(decisions, key=lambda one: (bool(one.verdict), one.time))
    keys = {"source_key": pair.source_keys[0], "target_key": pair.target_keys[0]}
    return Decision(project=project, source=pair.source, target=pair.target, **keys)


@transaction.atomic
def decide(
    project: Project,
    user: User,
    pair: KeyedPair,
    verdict: str,
    precondition: Precondition = Precondition(),  # noqa: B008  (it is frozen)
    batch: uuid.UUID | None = None,
    instead_of: Collection[str] = (),
) -> dict[str, Any]:
    """Records a verdict, brings the lexicon in line, and gives the pair's decision with its `batch`.

    An empty verdict takes a decision back. The same batch takes back the term's decisions that contradict the verdict,
    and the accepted translations that it comes `instead_of`. A request that is sent again with its `batch` changes
    nothing.
    """
    has_source, has_target = bool(pair.source_keys[0]), bool(pair.target_keys[0])
    needs_target = verdict in PAIR_VERDICTS
    if not has_source or (verdict and has_target != needs_target):
        raise InputError("Accepting and rejecting need a translation; the other verdicts are about the term alone.")
    if needs_target:
        project.check_target_language()
    lock_termbase(project)
    of_term = decisions_on_term(project, pair.source_keys)
    decision = decision_on_pair(project, pair, of_term)
    if batch and decision.pk and decision.changes.filter(batch=batch).exists():
        return decision.to_json() | {"batch": batch}
    batch = batch or uuid.uuid4()

    others = [one for one in of_term if one is not decision]
    unwanted = set(map(squash, instead_of))
    displaced = [one for one in others if one.verdict == Verdict.ACCEPTED and one.target_key in unwanted]
    displaced += [one for one in contradicting(verdict, others) if one not in displaced]
    is_new_verdict = decision.verdict != verdict
    if is_new_verdict or displaced:
        replaced = [decision] if is_new_verdict and decision.verdict else []
        precondition.check(user, verdict, replaced + displaced, others)

    for other in displaced:
        record(project, other, KeyedPair(other.source, other.target), "", user, batch)
    if is_new_verdict or (verdict == Verdict.ACCEPTED and _is_new_spelling(decision, pair)):
        record(project, decision, pair, verdict, user, batch)
    elif not decision.pk:
        decision.user, decision.time = user, timezone.now()
    return decision.to_json() | {"batch": batch}


def _in_force(decision: Decision) -> list[Change]:
    """The changes that led to the decision's verdict, latest first. An undo and what it undid cancel out."""
    return list(decision.changes.filter(undone=False, is_undo=False).defer("removal"))


def _acceptances(changes: list[Change]) -> list[Change]:
    """Of the changes in force, those that hold a claim on the lexicon: one for each spelling of the translation."""
    staying = takewhile(lambda change: change.after in _STAYING, changes)
    return [change for change in staying if change.after in ENTERING_VERDICTS]


def _is_new_spelling(decision: Decision, pair: KeyedPair) -> bool:
    """ "e-mail" and "email" share a decision, but are two terms in the lexicon."""
    if pair.target_keys[0] != decision.target_key:
        return False
    return not any(pairs.same_spelling(change.target, pair.target) for change in _acceptances(_in_force(decision)))


def record(project: Project, decision: Decision, pair: KeyedPair, verdict: str, user: User, batch: uuid.UUID) -> None:
    """Gives the decision this verdict, in the history and the lexicon too. The caller holds the LEXICON lock."""
    # An inflected form does not replace the words that the decision is filed under; another spelling of them does.
    source = pair.source if pair.source_keys[0] == decision.source_key else decision.source
    target = pair.target if pair.target_keys[0] == decision.target_key else decision.target
    change = Change(batch=batch, source=source, target=target, before=decision.verdict, after=verdict, user=user)
    change.time = timezone.now()
    if change.before in _STAYING and verdict not in _STAYING and (acceptances := _acceptances(_in_force(decision))):
        change.removal = pairs.remove_pair(project, [one.pk for one in acceptances], source, user)
    if change.before != verdict:
        _credit(decision, change)
    change.decision = decision
    change.save()
    if verdict in ENTERING_VERDICTS:
        enter(project, change, [decision.source_key, *pair.source_keys], user, pair.entry)


def _credit(decision: Decision, change: Change) -> None:
    """Makes the decision what this change made it."""
    decision.source, decision.target, decision.verdict = change.source, change.target, change.after
    decision.user, decision.time = change.user, change.time
    decision.save()


@transaction.atomic
def undo(project: Project, user: User, batch: uuid.UUID) -> dict[str, int]:
    """Puts back what a batch changed, except where a later decision stands."""
    lock_termbase(project)
    changes = Change.objects.filter(decision__project=project, batch=batch, undone=False, is_undo=False)
    undoing, changed, kept = uuid.uuid4(), 0, 0
    for change in changes.select_related("decision"):
        latest, *earlier = _in_force(change.decision)
        if latest != change or _is_contradicted(project, change):
            kept += 1
            continue
        _revert(project, change, earlier, user, undoing)
        changed += 1
    if kept and not changed:
        raise Conflict("This was decided again since. Revert the later decision first.")
    return {"changed": changed, "kept": kept}


def _is_contradicted(project: Project, change: Change) -> bool:
    """Whether another decision on the term now rules out the verdict that the change replaced."""
    if not change.before:
        return False
    of_term = decisions_on_term(project, keys_of_term(project, change.source))
    return bool(contradicting(change.before, (one for one in of_term if one != change.decision)))


def _revert(project: Project, change: Change, earlier: list[Change], user: User, batch: uuid.UUID) -> None:
    """The history names who undid the change. The verdict that comes back is still that of whoever gave it."""
    change.undone = True
    change.save(update_fields=["undone"])
    undoing = change.decision.changes.create(
        batch=batch,
        source=change.source,
        target=change.target,
        before=change.after,
        after=change.before,
        is_undo=True,
        user=user,
        time=timezone.now(),
    )
    _credit(change.decision, next((one for one in earlier if one.before != one.after), undoing))
    if change.after in ENTERING_VERDICTS:
        pairs.remove_pair(project, [change.pk], change.source, user)
    elif change.after not in _STAYING and not (change.removal and pairs.put_back(project, change.removal, user)):
        source_keys = change.removal["source_keys"] if change.removal else [change.decision.source_key]
        left = next(map(int, change.removal["before"]), None) if change.removal else None  # the entry that it was in
        for acceptance in reversed(_acceptances(earlier)):
            enter(project, acceptance, source_keys, user, left)
