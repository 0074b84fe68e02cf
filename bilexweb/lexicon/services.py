"""Changing entries. Every change leaves a revision, so none is final."""

import re
from collections.abc import Collection, Iterable
from dataclasses import asdict, replace
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction

from bilexweb.common.api import Conflict
from bilexweb.common.postgres import Lock, lock
from bilexweb.lexicon.models import Concept, Revision, Term
from bilexweb.projects.models import Project
from extraction.formats.entries import Entry, EntryTerm, joined
from extraction.messages import InputError
from extraction.spelling import search_key, squash

Action = Revision.Action
Key = tuple[str, str]  # language, squashed text

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def key_of(term: EntryTerm) -> Key:
    return term.language, squash(term.text)


def clean_text(text: str) -> str:
    """The text without control characters or outer spaces, so that every export format can carry it."""
    return "\n".join(line.strip() for line in _NOT_IN_XML.sub("", text).strip().splitlines())


def one_line(text: str) -> str:
    return " ".join(clean_text(text).split())


def normalised(entry: Entry, project: Project) -> Entry:
    """A cleaned copy of the entry: the project's languages only, source first, and no term twice."""
    terms: dict[Key, EntryTerm] = {}
    usable = [term for term in entry.terms if term.language in project.languages]
    usable.sort(key=lambda term: term.language != project.source_language)
    for term in usable:
        cleaned = {name: clean_text(value) for name, value in vars(term).items()}
        term = EntryTerm(**cleaned | {"text": one_line(term.text)})
        if term.text:
            # Spellings that differ in case or hyphens are terms of their own: one may be the deprecated one.
            merge_term(terms.setdefault((term.language, term.text), term), term)
    definitions = {
        code: clean_text(text)
        for code, text in entry.definitions.items()
        if code in project.languages and clean_text(text)
    }
    described: dict[str, Any] = {name: clean_text(getattr(entry, name)) for name in ("subject", "definition", "note")}
    return replace(entry, terms=list(terms.values()), definitions=definitions, **described)


def merge_term(term: EntryTerm, other: EntryTerm) -> None:
    """Fills the term's empty picklists from `other`, and adds that one's context and notes."""
    for name in ("status", "part_of_speech", "gender", "term_type"):
        setattr(term, name, getattr(term, name) or getattr(other, name))
    for name in ("context", "context_source", "note"):
        setattr(term, name, joined(getattr(term, name), getattr(other, name)))


def merge_entry(entry: Entry, other: Entry) -> None:
    """Adds what `other` knows and `entry` does not. Where a picklist differs, `entry` keeps its value."""
    own = {key_of(term): term for term in entry.terms}
    own |= {(term.language, term.text): term for term in entry.terms}  # the exact spelling comes first
    for term in other.terms:
        if twin := own.get((term.language, term.text)) or own.get(key_of(term)):
            merge_term(twin, term)
        else:
            entry.terms.append(replace(term))
    for name in ("subject", "definition", "note"):
        setattr(entry, name, joined(getattr(entry, name), getattr(other, name)))
    for code, text in other.definitions.items():
        entry.definitions[code] = joined(entry.definitions.get(code, ""), text)


def write(
    changes: Collection[tuple[Concept, Entry]], user: User | None, action: Action, from_review: Collection[Key] = ()
) -> None:
    """Makes each concept hold its entry, and records a revision. The caller holds the project's LEXICON lock.

    `from_review` are the terms that a decision stands for. Terms that were prefetched are out of date afterwards.
    """
    old = [concept for concept, _ in changes if concept.pk]
    reviewed = {
        (term.concept_id, term.language, term.key)
        for concept in old
        for term in concept.terms.all()
        if term.from_review
    }
    for concept, entry in changes:
        concept.heading = search_key(entry.terms[0].text)
        concept.subject, concept.definition, concept.note = entry.subject, entry.definition, entry.note
        concept.definitions, concept.version = entry.definitions, concept.version + 1
    Concept.objects.bulk_create([concept for concept, _ in changes if not concept.pk], 2000)
    for concept in old:
        concept.save()
    if old:
        Term.objects.filter(concept__in=old).delete()
    terms = (
        Term(
            concept=concept,
            project_id=concept.project_id,
            key=squash(term.text),
            search=search_key(term.text),
            from_review=key_of(term) in from_review or (concept.pk, *key_of(term)) in reviewed,
            **vars(term),
        )
        for concept, entry in changes
        for term in entry.terms
    )
    Term.objects.bulk_create(terms, 2000)
    revisions = (Revision(concept=concept, action=action, entry=asdict(entry), user=user) for concept, entry in changes)
    Revision.objects.bulk_create(revisions, 2000)


def entry_from(stored: dict[str, Any]) -> Entry:
    """An entry from a revision's or a request's JSON."""
    return replace(Entry(**stored), terms=[EntryTerm(**term) for term in stored["terms"]])


def _current(concept: Concept, version: int | None = None) -> Concept:
    lock(Lock.LEXICON, concept.project_id)
    current = Concept.objects.prefetch_related("terms").filter(pk=concept.pk).first()
    if current is None or version not in (None, current.version):
        raise Conflict("Someone changed this entry while you were editing it. Open it again in a new tab to compare.")
    return current


def _reviewed(concepts: Iterable[Concept]) -> set[Key]:
    return {(term.language, term.key) for concept in concepts for term in concept.terms.all() if term.from_review}


@transaction.atomic
def save(project: Project, concept: Concept | None, entry: Entry, user: User, version: int | None = None) -> Concept:
    """Adds an entry, or replaces a concept's. Raises Conflict if the concept is no longer at `version`."""
    if any(term.language not in project.languages for term in entry.terms):
        raise InputError("The language must be one of the project's: {codes}.", codes=", ".join(project.languages))
    entry = normalised(entry, project)
    if not entry.terms:
        raise InputError("An entry needs at least one term.")
    lock(Lock.LEXICON, project.pk)
    concept = _current(concept, version) if concept else Concept(project=project)
    write([(concept, entry)], user, Action.EDITED)
    return concept


@transaction.atomic
def delete(concept: Concept, user: User) -> None:
    concept = _current(concept)
    concept.deleted = True
    write([(concept, concept.entry())], user, Action.DELETED)


@transaction.atomic
def restore(concept: Concept, user: User, revision: Revision | None = None) -> None:
    """Brings back a deleted entry, or the content of one of its revisions."""
    concept = _current(concept)
    concept.deleted = False
    write([(concept, entry_from(revision.entry) if revision else concept.entry())], user, Action.RESTORED)


@transaction.atomic
def merge(project: Project, ids: list[int], user: User) -> Concept:
    """Merges the entries into the first. The others are deleted, and can be restored."""
    lock(Lock.LEXICON, project.pk)
    found = project.concepts.filter(deleted=False).prefetch_related("terms").in_bulk(ids)
    if len(found) < 2 or len(found) < len(set(ids)):
        raise InputError("Choose two entries or more to merge.")
    kept, *others = (found[number] for number in dict.fromkeys(ids))
    entry, reviewed = kept.entry(), _reviewed(found.values())
    for other in others:
        merge_entry(entry, other.entry())
        other.deleted = True
    changes = [(kept, normalised(entry, project))]
    changes += [(other, other.entry()) for other in others]
    write(changes, user, Action.MERGED, reviewed)
    return kept


@transaction.atomic
def split(concept: Concept, places: Collection[int], user: User, version: int | None = None) -> Concept:
    """Moves the terms at these places to a new entry. A language that it lacks has its first term copied."""
    concept = _current(concept, version)
    entry = concept.entry()
    moved = [term for place, term in enumerate(entry.terms) if place in places]
    entry.terms = [term for place, term in enumerate(entry.terms) if place not in places]
    if not moved or not entry.terms:
        raise InputError("Choose some of the entry's terms to split off, but not all.")
    firsts = {term.language: term for term in reversed(entry.terms)}
    moved += [replace(term) for code, term in firsts.items() if all(other.language != code for other in moved)]
    new = Concept(project_id=concept.project_id)
    changes = [(concept, entry), (new, normalised(Entry(moved, subject=entry.subject), concept.project))]
    write(changes, user, Action.SPLIT, _reviewed([concept]))
    return new
