"""What a reviewer sees of one term: its candidates, and both corpora's sentences."""

from functools import cache
from typing import Any

from django.utils.translation import gettext

from bilexweb.projects.models import Project
from bilexweb.review import known
from bilexweb.review.deprecation import mark_deprecated
from bilexweb.review.models import Comment, Decision
from bilexweb.review.sentences import EXAMPLES, Concordance, SentencePairs, load_sentences, units_named
from bilexweb.review.terms import KNOWN, status_of
from bilexweb.runs.models import RankedTerm
from extraction.alignment.combined.confidence import PLAUSIBLE
from extraction.messages import Message

_WEAK = max(0.15, PLAUSIBLE)  # below this confidence, a term has no good candidate
_EXAMPLES_OF_A_PART = 2
_TERM_FIELDS = """
    id text original variant_of frequency pattern termhood confidence sentence_pairs inconsistent
""".split()
_CANDIDATE_FIELDS = "id rank text score confidence frequency parts sentence_pairs reasons spellings".split()


def decisions_of(project: Project, term: RankedTerm) -> list[Decision]:
    """The decisions that stand on any spelling of the term, oldest first."""
    return list(project.decisions.filter(source_key__in=term.spellings).exclude(verdict="").select_related("user"))


def candidates_of(project: Project, term: RankedTerm) -> list[dict[str, Any]]:
    """The term's candidates as the API gives them."""
    candidates = _candidates(term, decisions_of(project, term))
    mark_deprecated(project, term.text, candidates)
    return candidates


def _candidates(term: RankedTerm, decisions: list[Decision]) -> list[dict[str, Any]]:
    """Each with its evidence and the latest decision on it."""
    translate = cache(gettext)
    candidates: list[Any] = list(term.candidates.values(*_CANDIDATE_FIELDS))
    for candidate in candidates:
        spellings = candidate["spellings"]
        decision = next((one for one in reversed(decisions) if one.target_key in spellings), None)
        candidate["evidence"] = [Message.from_json(reason).render(translate) for reason in candidate.pop("reasons")]
        candidate["attested"] = candidate["frequency"] > 0
        candidate["plausible"] = candidate["confidence"] is None or candidate["confidence"] >= PLAUSIBLE
        candidate["verdict"] = decision and decision.verdict
        candidate["decision"] = decision and decision.to_json()
    return candidates


def comment_json(comment: Comment) -> dict[str, Any]:
    return {"id": comment.pk, "text": comment.text, "user": comment.user.username, "time": comment.time}


def open_term(project: Project, term: RankedTerm) -> dict[str, Any]:
    """All that the review page shows of a term."""
    decisions = decisions_of(project, term)
    candidates = _candidates(term, decisions)
    translations = [dict(translation) for translation in term.translations]
    mark_deprecated(project, term.text, candidates + translations)
    shown = {candidate["decision"]["target"] for candidate in candidates if candidate["decision"]}
    comments = project.comments.filter(source_key__in=term.spellings).select_related("user")
    entries = known.entries_of(project, term.spellings)
    status = status_of(project, decisions, known.is_answered_by(project, entries))
    return {
        **{name: getattr(term, name) for name in _TERM_FIELDS},
        "status": status,
        "known": status == KNOWN,
        "entries": entries,
        "no_good_candidate": not candidates or (term.confidence is not None and term.confidence < _WEAK),
        "candidates": candidates,
        "translations": translations,
        "other_decisions": [decision.to_json() for decision in decisions if decision.target not in shown],
        "comments": list(map(comment_json, comments)),
        **_first_sentences(term, candidates[0] if candidates else {"text": "", "parts": []}),
    }


def _first_sentences(term: RankedTerm, candidate: dict[str, Any]) -> dict[str, Any]:
    """Those of the term, of its first candidate or that one's parts, and of the two together. Two queries."""
    source_side, target_side = term.run.sides
    targets = [(target_side, text) for text in (candidate["text"], *candidate["parts"])]
    units = units_named([(source_side, term.extracted_text), *targets])
    limits = [EXAMPLES, EXAMPLES, *[_EXAMPLES_OF_A_PART] * len(candidate["parts"])]
    concordances = [Concordance(unit, limit=limit) if unit else None for unit, limit in zip(units, limits, strict=True)]
    pairs = SentencePairs(term, candidate["text"])
    sentences = load_sentences([pairs, *filter(None, concordances)])
    source, target, *parts = (one.to_json(sentences) if one else None for one in concordances)
    return {
        "concordance": source,
        "first_concordance": target,
        "first_parts": list(filter(None, parts)),
        "first_sentence_pairs": pairs.to_json(sentences),
    }
