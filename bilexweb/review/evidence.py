"""What a reviewer sees of one term: its candidates, and both corpora's sentences."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from django.db.models import Q
from django.utils.translation import gettext

from bilexweb.projects.models import Project
from bilexweb.review.models import Comment, Decision
from bilexweb.review.services import describe
from bilexweb.review.terms import WEAK, status_of
from bilexweb.runs.models import Passage, Term, Unit
from extraction.messages import Message
from extraction.spelling import squash

EXAMPLES = 5
_CANDIDATE_FIELDS = ("id", "rank", "text", "score", "confidence", "frequency", "reasons", "spellings")


def decisions_of(project: Project, term: Term) -> list[Decision]:
    return list(project.decisions.filter(source_key__in=term.spellings).exclude(verdict="").select_related("user"))


def candidates_of(term: Term, decisions: list[Decision]) -> list[dict[str, Any]]:
    translate = cache(gettext)
    candidates: list[Any] = list(term.candidates.values(*_CANDIDATE_FIELDS))
    for candidate in candidates:
        spellings = candidate.pop("spellings")
        decision = next((one for one in reversed(decisions) if one.target_key in spellings), None)
        candidate["evidence"] = [Message.from_json(reason).render(translate) for reason in candidate.pop("reasons")]
        candidate["verdict"] = decision and decision.verdict
        candidate["decision"] = decision and describe(decision)
    return candidates


def comment_json(comment: Comment) -> dict[str, Any]:
    return {"id": comment.pk, "text": comment.text, "user": comment.user.username, "time": comment.time}


def open_term(project: Project, term: Term) -> dict[str, Any]:
    decisions = decisions_of(project, term)
    candidates = candidates_of(term, decisions)
    shown = {candidate["decision"]["target"] for candidate in candidates if candidate["decision"]}
    wanted = [(term.run.source_side_id, term.text), *((term.run.target_side_id, one["text"]) for one in candidates[:1])]
    source, *target = concordances(wanted, by_spelling=False)
    comments = project.comments.filter(source_key__in=term.spellings).select_related("user")
    return {
        **{name: getattr(term, name) for name in ("id", "text", "frequency", "pattern", "termhood", "confidence")},
        "status": status_of(decisions),
        "no_good_candidate": not candidates or (term.confidence is not None and term.confidence < WEAK),
        "candidates": candidates,
        "other_decisions": [describe(decision) for decision in decisions if decision.target not in shown],
        "comments": list(map(comment_json, comments)),
        "concordance": source,
        "first_concordance": target[0] if target else None,
    }


def concordances(
    wanted: Sequence[tuple[int | None, str]], offset: int = 0, limit: int = EXAMPLES, by_spelling: bool = True
) -> list[dict[str, Any] | None]:
    """For each side and text: its forms, variants and some sentences, or None if the side lacks it."""
    keys = [(side, squash(text)) for side, text in wanted]
    matches = (Q(side=side, spellings__contains=[key]) if by_spelling else Q(side=side, key=key) for side, key in keys)
    units = {unit.side_id: unit for unit in Unit.objects.filter(Q(*matches, _connector=Q.OR))}
    examples = {side: unit.examples[3 * offset : 3 * (offset + limit)] for side, unit in units.items()}
    numbers = Q(*(Q(side=side, number__in=flat[::3]) for side, flat in examples.items()), _connector=Q.OR)
    rows = Passage.objects.filter(numbers).values_list("side", "number", "document", "text") if units else ()
    passages = {(side, number): (document, text) for side, number, document, text in rows}

    def concordance(unit: Unit) -> dict[str, Any]:
        flat, lines = examples[unit.side_id], []
        for number, start, end in zip(flat[::3], flat[1::3], flat[2::3], strict=True):
            document, text = passages[unit.side_id, number]
            lines.append({"document": document, "before": text[:start], "match": text[start:end], "after": text[end:]})
        described = {name: getattr(unit, name) for name in ("text", "frequency", "forms", "variants", "base")}
        return described | {"total": len(unit.examples) // 3, "examples": lines}

    return [concordance(units[side]) if side in units else None for side, _ in keys]
