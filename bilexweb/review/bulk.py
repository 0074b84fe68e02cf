"""Accepting many pairs at once: which are on offer, and taking exactly those that were shown."""

import uuid
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Exists, OuterRef, QuerySet

from bilexweb.projects.models import Project
from bilexweb.projects.services import lock_termbase
from bilexweb.review import deprecation, services
from bilexweb.review.models import Decision, Verdict
from bilexweb.review.services import KeyedPair
from bilexweb.review.terms import OPEN, STATUSES, listed_terms
from bilexweb.runs.models import Candidate, RankedTerm, Run


def preview(project: Project, least: float, unattested: bool, filters: dict[str, Any]) -> dict[str, Any]:
    """The first candidates of the open terms that pass the list's filters, from this confidence up, least sure first.

    Those that someone has rejected or that the lexicon rules out are left out.
    """
    terms = listed_terms(project, Run.objects.current(project), filters).filter(status=OPEN, confidence__gte=least)
    rejected = Decision.objects.filter(
        project=project,
        source_key__any=OuterRef("term__spellings"),
        target_key__any=OuterRef("spellings"),
        verdict=Verdict.REJECTED,
    )
    confident = list(_first_candidates().filter(~Exists(rejected), term__in=terms.order_by().values("id")))
    is_deprecated = deprecation.are_deprecated(project, list(map(KeyedPair.of, confident)))
    allowed = [one for one, is_out in zip(confident, is_deprecated, strict=True) if not is_out]
    rows = [_previewed(one) for one in allowed if one.frequency or unattested]
    return {
        "count": len(rows),
        "unattested": sum(not one.frequency for one in allowed),
        "deprecated": sum(is_deprecated),
        "results": rows,
    }


def _first_candidates() -> QuerySet[Candidate]:
    found = Candidate.objects.filter(rank=1).select_related("term")
    return found.defer("reasons", "term__pair_examples").order_by("confidence", "id")


def _previewed(candidate: Candidate) -> dict[str, Any]:
    pair = {"id": candidate.pk, "source": candidate.term.text, "target": candidate.text}
    return pair | {"confidence": candidate.confidence, "attested": candidate.frequency > 0}


def pairs_by_id(project: Project, ids: Collection[int], unattested: bool) -> list[KeyedPair]:
    """The previewed candidates with these ids, even if a newer run has been published since."""
    found = _first_candidates().filter(pk__in=ids, term__run__in=project.runs.published())
    return [KeyedPair.of(one) for one in found if one.frequency or unattested]


def pairs_by_words(project: Project, given: Iterable[dict[str, str]]) -> list[KeyedPair]:
    """Each `source` and `target`, with the other spellings that the current run has of the source."""
    pairs = [KeyedPair(one["source"], one["target"]) for one in given]
    terms = RankedTerm.objects.filter(run=Run.objects.current(project)) if pairs else RankedTerm.objects.none()
    by_key = {key: spellings for spellings in terms.values_list("spellings", flat=True) for key in spellings}
    return [replace(pair, source_keys=by_key.get(pair.source_keys[0], ())) for pair in pairs]


@transaction.atomic
def accept_all(project: Project, user: User, pairs: Sequence[KeyedPair]) -> dict[str, Any]:
    """Accepts the pairs as one batch, and counts those `changed` and `skipped`.

    A pair is skipped if it or its term is decided by now, or if the lexicon rules it out.
    """
    lock_termbase(project)
    batch, changed = uuid.uuid4(), 0
    for pair, is_deprecated in zip(pairs, deprecation.are_deprecated(project, pairs), strict=True):
        decisions = services.decisions_on_term(project, pair.source_keys)
        decision = services.decision_on_pair(project, pair, decisions)
        if not (is_deprecated or decision.verdict or any(one.verdict in STATUSES for one in decisions)):
            services.record(project, decision, pair, Verdict.ACCEPTED, user, batch)
            changed += 1
    return {"batch": batch, "changed": changed, "skipped": len(pairs) - changed}
