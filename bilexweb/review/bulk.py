"""Deciding many pairs or terms at once: which are on offer, and taking exactly those that were shown."""

import uuid
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Exists, OuterRef, QuerySet

from bilexweb.projects.models import Project
from bilexweb.projects.services import lock_termbase
from bilexweb.review import deprecation, known, services
from bilexweb.review.models import Decision, Verdict
from bilexweb.review.services import KeyedPair
from bilexweb.review.terms import OPEN, SETTLING, listed_terms
from bilexweb.runs.models import Candidate, RankedTerm, Run


def preview(project: Project, least: float, unattested: bool, filters: dict[str, Any]) -> dict[str, Any]:
    """The first candidates of the open terms that pass the list's filters, from this confidence up, least sure first.

    Those that someone has rejected, that the lexicon rules out, or that could join several entries are left out.
    """
    terms = listed_terms(project, Run.objects.current(project), filters)
    terms = terms.filter(status__in=[OPEN, Verdict.KEPT], confidence__gte=least)
    rejected = Decision.objects.filter(
        project=project,
        source_key__any=OuterRef("term__spellings"),
        target_key__any=OuterRef("spellings"),
        verdict=Verdict.REJECTED,
    )
    confident = list(_first_candidates().filter(~Exists(rejected), term__in=terms.order_by().values("id")))
    is_ambiguous = known.have_several_entries(project, [one.term.spellings for one in confident])
    confident = [one for one, is_out in zip(confident, is_ambiguous, strict=True) if not is_out]
    is_deprecated = deprecation.are_deprecated(project, list(map(KeyedPair.of, confident)))
    allowed = [one for one, is_out in zip(confident, is_deprecated, strict=True) if not is_out]
    rows = [_previewed(one) for one in allowed if one.frequency or unattested]
    return {
        "count": len(rows),
        "unattested": sum(not one.frequency for one in allowed),
        "deprecated": sum(is_deprecated),
        "ambiguous": sum(is_ambiguous),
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
    project.check_target_language()
    lock_termbase(project)
    batch, changed = uuid.uuid4(), 0
    for pair, is_deprecated in zip(pairs, deprecation.are_deprecated(project, pairs), strict=True):
        decisions = services.decisions_on_term(project, pair.source_keys)
        decision = services.decision_on_pair(project, pair, decisions)
        if not (is_deprecated or decision.verdict or any(one.verdict in SETTLING for one in decisions)):
            services.record(project, decision, pair, Verdict.ACCEPTED, user, batch)
            changed += 1
    return {"batch": batch, "changed": changed, "skipped": len(pairs) - changed}


class Judged(NamedTuple):
    """The outcome of `judge_all`."""

    batch: uuid.UUID
    changed: Counter[str]  # by verdict
    translated: list[str]  # the terms that were to be no terms, but have an accepted translation


@transaction.atomic
def judge_all(project: Project, user: User, terms: Sequence[tuple[KeyedPair, str]], overrules: bool = False) -> Judged:
    """Says of each term, as one batch, that it is kept or is not a term.

    A term that has a verdict is skipped, unless this `overrules` it. An accepted translation is never taken back.
    """
    lock_termbase(project)
    judged = Judged(uuid.uuid4(), Counter(), [])
    for term, verdict in terms:
        decisions = services.decisions_on_term(project, term.source_keys)
        decision = services.decision_on_pair(project, term, decisions)
        if any(one.verdict == Verdict.ACCEPTED for one in decisions):
            judged.translated.extend([term.source] if verdict == Verdict.NOT_A_TERM else [])
            continue
        # To have no equivalent is also to be a term.
        agrees = decision.verdict == verdict or (decision.verdict, verdict) == (Verdict.NO_EQUIVALENT, Verdict.KEPT)
        if not decision.verdict or (overrules and not agrees):
            services.record(project, decision, term, verdict, user, judged.batch)
            judged.changed[verdict] += 1
    return judged
