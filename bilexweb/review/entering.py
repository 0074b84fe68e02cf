"""Putting an accepted pair into the lexicon, with what the documents say of its two terms."""

from collections.abc import Sequence

from django.contrib.auth.models import User

from bilexweb.lexicon import pairs
from bilexweb.projects.models import Project
from bilexweb.review.models import Change
from bilexweb.review.terms import keys_of_term
from bilexweb.runs.results.facts import Known, known_of
from extraction.spelling import is_acronym, squash


def enter(project: Project, acceptance: Change, source_keys: Sequence[str], user: User, entry: int | None) -> None:
    """Adds the pair to its term's entry, or to that of the term's acronym or full form, or to a new one.

    A kept term has no translation. `entry` chooses among several entries of the term.
    """
    wordings = (project.source_language, acceptance.source), (project.target_language, acceptance.target)
    source, target = map(known_of(project, wordings).get, wordings)
    ours = source.values() if source else {}
    # A translation of a noun is a noun, even if the documents lack it.
    guessed = {"part_of_speech": "noun"} if ours.get("part_of_speech") == "noun" else {}
    values = ours, target.values() if target else guessed
    partner_keys = _partner_keys(project, acceptance.source, source_keys, source)
    pairs.add_pair(
        project, acceptance.pk, acceptance.source, acceptance.target, source_keys, user, values, partner_keys, entry
    )


def _partner_keys(project: Project, source: str, source_keys: Sequence[str], known: Known | None) -> list[str]:
    """The keys of an acronym's full form, or of a full form's acronym. Most terms have neither."""
    if is_acronym(source):
        full_form = _synonym(known, "fullForm")
        return keys_of_term(project, full_form) if full_form else []
    acronym = _synonym(known, "acronym")
    if not acronym:
        return []
    # Two terms may have the same initials. The acronym belongs to the one that it most often stands for.
    wording = project.source_language, acronym
    full_form = _synonym(known_of(project, [wording]).get(wording), "fullForm")
    return keys_of_term(project, acronym) if squash(full_form) in source_keys else []


def _synonym(known: Known | None, term_type: str) -> str:
    synonyms = known.facts.get("synonyms", ()) if known else ()
    return next((text for text, kind in synonyms if kind == term_type), "")
