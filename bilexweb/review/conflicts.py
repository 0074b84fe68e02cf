"""Which decisions on a term cannot stand together, and when a new one must first be shown a colleague's."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from django.contrib.auth.models import User

from bilexweb.common.api import Conflict
from bilexweb.review.models import Decision, Verdict
from extraction.spelling import squash

_UNTRANSLATED = (Verdict.NOT_A_TERM, Verdict.NO_EQUIVALENT)


def contradicting(verdict: str, decisions: Iterable[Decision]) -> list[Decision]:
    """Those of a term's decisions that the verdict rules out.

    A term cannot have a translation and also be no term, or have no equivalent.
    """
    if verdict == Verdict.ACCEPTED:
        return [one for one in decisions if one.verdict in _UNTRANSLATED]
    if verdict in _UNTRANSLATED:
        return [one for one in decisions if one.verdict == Verdict.ACCEPTED]
    return []


@dataclass(frozen=True)
class Precondition:
    """What a reviewer knew of a term's decisions when making theirs."""

    expected: str | None = None  # a verdict that they mean to replace
    seen: Collection[dict[str, Any]] | None = None  # each decision's target and verdict; None if they do not say

    def check(self, user: User, verdict: str, replaced: Sequence[Decision], standing: Sequence[Decision]) -> None:
        """Raises Conflict if the verdict would replace a colleague's decision that the user did not know of.

        For a user who says what they have seen, an unknown translation among those `standing` is a conflict too.
        """
        at_stake = [one for one in replaced if one.verdict != self.expected]
        if verdict == Verdict.ACCEPTED and self.seen is not None:
            at_stake += [one for one in standing if one.verdict == Verdict.ACCEPTED and one not in replaced]
        known = {(squash(one["target"]), one["verdict"]) for one in self.seen or ()}
        unknown = [one for one in at_stake if one.user != user and (one.target_key, one.verdict) not in known]
        if unknown:
            conflict = Conflict("{user} has decided otherwise.", user=unknown[0].user.username)
            conflict.details = {"decision": unknown[0].to_json(), "decisions": [one.to_json() for one in unknown]}
            raise conflict
