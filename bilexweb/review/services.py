"""Making and undoing decisions."""

import uuid
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from bilexweb.common.api import Conflict
from bilexweb.common.postgres import Lock, lock
from bilexweb.lexicon import pairs
from bilexweb.lexicon.services import one_line
from bilexweb.projects.models import Project
from bilexweb.review.models import PAIR_VERDICTS, Change, Decision, Verdict
from bilexweb.runs.models import Candidate
from extraction.messages import InputError
from extraction.spelling import squash


@dataclass
class Pair:
    """A source term and a translation, with all the keys that a decision about them may be filed under."""

    source: str
    target: str
    source_keys: Sequence[str] = ()
    target_keys: Sequence[str] = ()

    def __post_init__(self) -> None:
        self.source, self.target = one_line(self.source), one_line(self.target)
        self.source_keys = [squash(self.source), *self.source_keys]
        self.target_keys = [squash(self.target), *self.target_keys]

    @classmethod
    def of(cls, candidate: Candidate) -> "Pair":
        return cls(candidate.term.text, candidate.text, candidate.term.spellings, candidate.spellings)


def describe(decision: Decision) -> dict[str, Any]:
    """A decision as the API gives it."""
    fields = {name: getattr(decision, name) for name in ("source", "target", "time")}
    return fields | {"verdict": decision.verdict or None, "user": decision.user.username}


def _standing(project: Project, pair: Pair) -> Decision:
    """The latest decision on the pair, one with a verdict if there is any; or else a new, unsaved one."""
    found = project.decisions.filter(source_key__in=pair.source_keys, target_key__in=pair.target_keys)
    if decisions := list(found.select_related("user")):
        return max(decisions, key=lambda one: (bool(one.verdict), one.time))
    keys = {"source_key": pair.source_keys[0], "target_key": pair.target_keys[0]}
    return Decision(project=project, source=pair.source, target=pair.target, **keys)


@transaction.atomic
def decide(
    project: Project, user: User, pair: Pair, verdict: str, expected: str | None = None, batch: uuid.UUID | None = None
) -> dict[str, Any]:
    """Records a verdict, and brings the lexicon in line. An empty verdict takes a decision back.

    A colleague's verdict is only replaced if it is the `expected` one. A request that is sent again with the same
    `batch` changes nothing.
    """
    has_source, has_target = bool(pair.source_keys[0]), bool(pair.target_keys[0])
    needs_target = verdict in PAIR_VERDICTS
    if not has_source or (verdict and has_target != needs_target):
        raise InputError("Accepting and rejecting need a translation; the other verdicts are about the term alone.")
    lock(Lock.LEXICON, project.pk)
    decision = _standing(project, pair)
    is_repeat = bool(batch and decision.pk and decision.changes.filter(batch=batch).exists())
    batch = batch or uuid.uuid4()
    if decision.verdict != verdict and not is_repeat:
        if decision.verdict and decision.user != user and expected != decision.verdict:
            conflict = Conflict("{user} has decided otherwise meanwhile.", user=decision.user.username)
            conflict.details = {"decision": describe(decision)}
            raise conflict
        _change(project, decision, pair, verdict, user, batch)
    elif not decision.pk:
        decision.user, decision.time = user, timezone.now()
    return describe(decision) | {"batch": batch}


def _change(
    project: Project, decision: Decision, pair: Pair, verdict: str, user: User, batch: uuid.UUID, is_undo: bool = False
) -> None:
    before = decision.verdict
    decision.verdict, decision.user, decision.time = verdict, user, timezone.now()
    decision.save()
    Change.objects.create(
        decision=decision, batch=batch, before=before, after=verdict, is_undo=is_undo, user=user, time=decision.time
    )

    def accepted(source_keys: set[str]) -> set[tuple[str, str]]:
        found = project.decisions.filter(source_key__in=source_keys, verdict=Verdict.ACCEPTED)
        return set(found.values_list("source_key", "target_key"))

    if verdict == Verdict.ACCEPTED:
        pairs.add_pair(project, decision.source, decision.target, list(pair.source_keys), user)
    elif before == Verdict.ACCEPTED:
        pairs.remove_pair(project, decision.target, list(pair.source_keys), accepted, user)


@transaction.atomic
def accept_all(project: Project, user: User, candidates: Iterable[Candidate]) -> dict[str, Any]:
    """Accepts the candidates as one batch. A pair that someone has decided is left alone."""
    lock(Lock.LEXICON, project.pk)
    batch, count = uuid.uuid4(), 0
    for pair in map(Pair.of, candidates):
        decision = _standing(project, pair)
        if not decision.verdict:
            _change(project, decision, pair, Verdict.ACCEPTED, user, batch)
            count += 1
    return {"batch": batch, "changed": count}


@transaction.atomic
def undo(project: Project, user: User, batch: uuid.UUID) -> dict[str, int]:
    """Puts back what a batch changed, except where a later decision stands."""
    lock(Lock.LEXICON, project.pk)
    changes = Change.objects.filter(decision__project=project, batch=batch, undone=False, is_undo=False)
    undoing, changed, kept = uuid.uuid4(), 0, 0
    for change in changes.select_related("decision"):
        decision = change.decision
        if decision.changes.filter(pk__gt=change.pk, undone=False, is_undo=False).exists():
            kept += 1
            continue
        _change(project, decision, Pair(decision.source, decision.target), change.before, user, undoing, is_undo=True)
        Change.objects.filter(pk=change.pk).update(undone=True)
        changed += 1
    if kept and not changed:
        raise Conflict("This was decided again since. Revert the later decision first.")
    return {"changed": changed, "kept": kept}
