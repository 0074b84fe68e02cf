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

Example = tuple[int, int, int]  # a passage's number, and the start and end of the match in it

EXAMPLES = 5
_CANDIDATE_FIELDS = ("id", "rank", "text", "score", "confidence", "frequency", "reasons", "spellings")


def decisions_of(project: Project, term: Term) -> list[Decision]:
    """The decisions that stand on any spelling of the term, oldest first."""
    return list(project.decisions.filter(source_key__in=term.spellings).exclude(verdict="").select_related("user"))


def candidates_of(term: Term, decisions: list[Decision]) -> list[dict[str, Any]]:
    """The term's candidates as the API gives them, each with its evidence and the latest decision on it."""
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
    """All that the review page shows of a term."""
    decisions = decisions_of(project, term)
    candidates = candidates_of(term, decisions)
    shown = {candidate["decision"]["target"] for candidate in candidates if candidate["decision"]}
    wanted = [(term.run.source_side_id, term.text)]
    if candidates:
        wanted.append((term.run.target_side_id, candidates[0]["text"]))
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
    matches = Q()
    for side, key in keys:
        matches |= Q(side=side, spellings__contains=[key]) if by_spelling else Q(side=side, key=key)
    units = {unit.side_id: unit for unit in Unit.objects.filter(matches)}
    examples = {side: _examples(unit)[offset : offset + limit] for side, unit in units.items()}
    passages = _passages(examples)

    def concordance(unit: Unit) -> dict[str, Any]:
        lines = []
        for number, start, end in examples[unit.side_id]:
            document, text = passages[unit.side_id, number]
            lines.append({"document": document, "before": text[:start], "match": text[start:end], "after": text[end:]})
        described = {name: getattr(unit, name) for name in ("text", "frequency", "forms", "variants", "base")}
        return described | {"total": len(unit.examples) // 3, "examples": lines}

    return [concordance(units[side]) if side in units else None for side, _ in keys]


def _examples(unit: Unit) -> list[Example]:
    flat = unit.examples
    return list(zip(flat[::3], flat[1::3], flat[2::3], strict=True))


def _passages(examples: dict[int, list[Example]]) -> dict[tuple[int, int], tuple[str, str]]:
    """The document and text of each side's examples, by side and passage number."""
    if not examples:
        return {}
    wanted = Q()
    for side, of_side in examples.items():
        wanted |= Q(side=side, number__in=[number for number, _, _ in of_side])
    rows = Passage.objects.filter(wanted).values_list("side", "number", "document", "text")
    return {(side, number): (document, text) for side, number, document, text in rows}
