"""What the termbase already has of a source term. The project's members are all members of it: see permissions.py."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any

from django.db.models import Exists, OuterRef, QuerySet
from django.utils.text import Truncator, capfirst
from django.utils.translation import gettext

from bilexweb.lexicon.models import ConceptTerm
from bilexweb.projects.models import Project
from extraction.formats.text.identify import language_name

_LONGEST_ABOUT = 160  # characters


def _source_terms(project: Project) -> QuerySet[ConceptTerm]:
    terms = ConceptTerm.objects.filter(termbase=project.termbase_id, concept__deleted=False)
    return terms.filter(language=project.source_language).order_by()


def is_known(project: Project) -> Exists:
    """For a query of ranked terms: whether an entry has the term, with a translation if the project needs one."""
    holders = _source_terms(project).filter(key__any=OuterRef("spellings"))
    if project.target_language:
        targets = ConceptTerm.objects.filter(concept=OuterRef("concept"), language=project.target_language)
        holders = holders.filter(Exists(targets.exclude(status=ConceptTerm.Status.DEPRECATED)))
    return Exists(holders)


def entries_of(project: Project, keys: Sequence[str]) -> list[dict[str, Any]]:
    """The entries that have a source term with one of these keys: `id`, `terms` to use, and what each is `about`."""
    holders = _source_terms(project).filter(key__in=keys).values("concept")
    terms = ConceptTerm.objects.filter(concept__in=holders).order_by("concept", "id")
    described = ("concept__subject", "concept__definition", "concept__definitions")
    entries = []
    for number, group in groupby(terms.values("concept", "language", "text", "status", *described), _concept):
        rows = list(group)
        subject, definition, by_language = (rows[0][name] for name in described)
        about = " · ".join(filter(None, [subject, by_language.get(project.source_language) or definition]))
        allowed = [_term(row) for row in rows if row["status"] != ConceptTerm.Status.DEPRECATED]
        entries.append({"id": number, "terms": allowed, "about": Truncator(about).chars(_LONGEST_ABOUT)})
    return entries


def _concept(row: Any) -> int:
    return int(row["concept"])


def _term(row: Any) -> dict[str, str]:
    name = capfirst(gettext(language_name(row["language"])))
    return {"language": row["language"], "language_name": str(name), "text": row["text"]}


def is_answered_by(project: Project, entries: Sequence[dict[str, Any]]) -> bool:
    """The rule of `is_known`, for the result of `entries_of`."""
    languages = {term["language"] for entry in entries for term in entry["terms"]}
    return project.target_language in languages if project.target_language else bool(entries)


def have_several_entries(project: Project, keys_of_terms: Sequence[Sequence[str]]) -> list[bool]:
    """For each source term, given by its keys, whether a person must say which entry its translation joins."""
    holders: dict[str, set[int]] = {}
    wanted = {key for keys in keys_of_terms for key in keys}
    for key, concept in _source_terms(project).filter(key__in=wanted).values_list("key", "concept"):
        holders.setdefault(key, set()).add(concept)
    return [len({concept for key in keys for concept in holders.get(key, ())}) > 1 for keys in keys_of_terms]
