"""Changing entries. Every change leaves a revision, so none is final."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction

from bilexweb.common.api import Conflict
from bilexweb.common.postgres import Lock, lock
from bilexweb.common.versions import check_version
from bilexweb.lexicon.content import as_revision, clean_text, entry_from, normalised, one_line
from bilexweb.lexicon.languages import lead_with, sole_pair
from bilexweb.lexicon.models import CONCEPT_FIELDS, Concept, ConceptTerm, Revision
from bilexweb.lexicon.summaries import Key, summarise
from bilexweb.projects.models import Termbase
from extraction.formats.termbases.entries import PICKLISTS, Entry, EntryTerm, best_first, filled_together
from extraction.formats.termbases.entry_merging import merge_entry
from extraction.formats.termbases.language_tags import declared_tag
from extraction.messages import InputError
from extraction.spelling import search_key, squash

Action = Revision.Action
Changes = Collection[tuple[Concept, Entry]]

ENTRIES_PER_LOCK = 100  # that a job changes in one transaction, so that a decision never waits long
_BATCH = 2000


def write(changes: Changes, user: User | None, action: Action) -> None:
    """Makes each concept hold its entry, and records a revision. The caller holds the termbase's LEXICON lock.

    Terms that were prefetched are out of date afterwards.
    """
    for concept, _ in changes:
        concept.version += 1
    store(changes)
    revisions = (Revision(concept=one, action=action, entry=as_revision(entry), user=user) for one, entry in changes)
    Revision.objects.bulk_create(revisions, _BATCH)


def store(changes: Changes) -> None:
    """The same without a revision, for what changes nothing that a reader sees."""
    for concept, entry in changes:
        concept.heading = search_key(entry.terms[0].text)
        for name in CONCEPT_FIELDS:
            setattr(concept, name, getattr(entry, name))
    old = [concept for concept, _ in changes if not concept._state.adding]
    Concept.objects.bulk_create([concept for concept, _ in changes if concept._state.adding], _BATCH)
    for concept in old:
        concept.save()
    keys = _remove_terms(old) | {(term.language, squash(term.text)) for _, entry in changes for term in entry.terms}
    terms = (
        ConceptTerm(
            concept=concept,
            termbase_id=concept.termbase_id,
            key=squash(term.text),
            search=search_key(term.text),
            filled_by=sorted(set(term.filled.values())),
            **vars(term),
        )
        for concept, entry in changes
        for term in entry.terms
    )
    ConceptTerm.objects.bulk_create(terms, _BATCH)
    for termbase_id in {concept.termbase_id for concept, _ in changes}:
        summarise(termbase_id, [concept.pk for concept, _ in changes], keys)


def erase(concept: Concept) -> None:
    """Removes an entry with its history. The caller holds the LEXICON lock."""
    keys = _remove_terms([concept])
    concept.delete()
    summarise(concept.termbase_id, [], keys)


def _remove_terms(concepts: list[Concept]) -> set[Key]:
    """Deletes their terms, and gives the keys that those had."""
    if not concepts:
        return set()
    terms = ConceptTerm.objects.filter(concept__in=concepts)
    keys = set(terms.values_list("language", "key"))
    terms.delete()
    return keys


def _current(concept: Concept, version: int | None, may_be_deleted: bool = False) -> Concept:
    """The concept as it is now, under the LEXICON lock. Raises Conflict if it is gone, or no longer at `version`."""
    lock(Lock.LEXICON, concept.termbase_id)
    current = Concept.objects.prefetch_related("terms").filter(pk=concept.pk, termbase=concept.termbase_id).first()
    if current is None or (current.deleted and not may_be_deleted):
        raise Conflict("Someone has deleted this entry, or merged it into another.")
    conflict = Conflict("Someone changed this entry since you opened it. Open it again in a new tab to compare.")
    check_version(version, current.version, conflict)
    return current


def replacing(current: Entry, entry: Entry) -> Entry:
    """What a person puts in place of `current`. A term that they changed is theirs, and no undo takes it away."""
    terms = [next((old for old in current.terms if old == term), None) or _own(term, current) for term in entry.terms]
    return replace(entry, terms=terms, identifier=current.identifier)


def _own(term: EntryTerm, current: Entry) -> EntryTerm:
    """A term that a person changed. What was filled in stays marked where they left it as it was."""
    old = next((one for one in current.terms if one.spelling == term.spelling), term)
    filled = {
        name: claim
        for name, claim in old.filled.items()
        if all(getattr(old, attribute) == getattr(term, attribute) for attribute in filled_together(name))
    }
    return replace(term, claims=[], filled=filled)


def _edited(current: Entry, given: dict[str, Any], shown: Sequence[str]) -> Entry:
    """A request's entry. A program that knows nothing of other languages, varieties or fields leaves them alone.

    `shown` are the languages that it is taken to know, besides those of its `terms`.
    """
    languages = {*shown, *(term["language"] for term in given["terms"])}
    given = dict(given)
    others = given.pop("other_terms", [vars(term) for term in current.terms if term.language not in languages])
    unmatched, terms = list(current.terms), []
    for term in given["terms"] + others:
        old = next((one for one in unmatched if (one.language, one.text) == (term["language"], term["text"])), None)
        if old:
            unmatched.remove(old)
        terms.append(({"variety": old.variety, "fields": old.fields} if old else {}) | term)
    definitions = {tag: text for tag, text in current.definitions.items() if tag not in languages}
    kept = {"fields": current.fields, "language_fields": current.language_fields}
    entry = entry_from(kept | given | {"terms": terms, "definitions": definitions | given.get("definitions", {})})
    for term in entry.terms:
        if not one_line(term.text):
            raise InputError("A term is empty. Type it, or remove it with all that is said of it.")
        _check_language(term)
    for tag in (*entry.definitions, *entry.language_fields):
        _check_tag(tag)
    return entry


def _check_tag(tag: str) -> None:
    if not tag or declared_tag(tag) != tag:
        raise InputError(
            "“{code}” is not a language code, such as en or en-GB.", code=tag[:40].encode(errors="replace").decode()
        )


def _check_language(term: EntryTerm) -> None:
    """Also completes a variety that was typed as "gb"."""
    _check_tag(term.language)
    if term.variety:
        variety = declared_tag(term.variety)
        if not variety.startswith(f"{term.language}-"):
            variety = declared_tag(f"{term.language}-{term.variety}") if term.variety.isalnum() else ""
        if not variety:
            raise InputError(
                "“{variety}” is not a variety of the language “{code}”.", variety=term.variety, code=term.language
            )
        term.variety = variety


@transaction.atomic
def save(
    termbase: Termbase, concept: Concept | None, given: dict[str, Any], user: User, version: int | None
) -> Concept:
    """Adds an entry, or replaces a concept's. Raises Conflict if the concept is no longer at `version`."""
    lock(Lock.LEXICON, termbase.pk)
    concept = _current(concept, version) if concept else Concept(termbase=termbase)
    current = concept.entry() if concept.pk else Entry()
    entry = _edited(current, given, sole_pair(termbase))
    lead_with(termbase, [term.language for term in entry.terms])
    entry = normalised(entry, termbase.first_languages)
    if not entry.terms:
        raise InputError("An entry needs at least one term.")
    write([(concept, replacing(current, entry))], user, Action.EDITED)
    return concept


@transaction.atomic
def delete(concept: Concept, user: User, version: int | None = None) -> None:
    """Marks an entry as deleted, unless it is already."""
    concept = _current(concept, version, may_be_deleted=True)
    if not concept.deleted:
        concept.deleted = True
        write([(concept, concept.entry())], user, Action.DELETED)


@transaction.atomic
def restore(concept: Concept, user: User, revision: Revision | None = None, version: int | None = None) -> None:
    """Brings back a deleted entry, or the content of one of its revisions."""
    concept = _current(concept, version, may_be_deleted=True)
    concept.deleted = False
    entry = concept.entry()
    if revision:
        entry = replacing(entry, entry_from(revision.entry))
        concept.last_import = None  # or importing that file again would seem to bring nothing new
    write([(concept, entry)], user, Action.RESTORED)


@transaction.atomic
def merge(termbase: Termbase, ids: list[int], user: User, versions: Mapping[int, int] = {}) -> Concept:
    """Merges the entries into the first. The others are deleted, and can be restored."""
    lock(Lock.LEXICON, termbase.pk)
    found = termbase.concepts.in_bulk(ids)
    if len(found) < 2 or len(found) < len(set(ids)):
        raise InputError("Choose two entries or more to merge.")
    kept, *others = (_current(found[number], versions.get(number)) for number in dict.fromkeys(ids))
    entry = kept.entry()
    for other in others:
        merge_entry(entry, other.entry())
        other.deleted = True
    changes = [(kept, normalised(entry, termbase.first_languages))]
    changes += [(other, other.entry()) for other in others]
    write(changes, user, Action.MERGED)
    return kept


def as_shown(terms: list[EntryTerm], pair: Sequence[str]) -> list[EntryTerm]:
    """The terms in the order in which a split counts them: those in the `sole_pair` first."""
    return sorted(terms, key=lambda term: term.language not in pair)


@transaction.atomic
def edit_many(
    termbase: Termbase, ids: list[int], field: str, value: str, language: str, user: User, versions: Mapping[int, int]
) -> int:
    """Sets a field of the entries, or a picklist of their terms in `language`. Gives the number that changed.

    Nothing changes if any of them is gone, or no longer at its version.
    """
    lock(Lock.LEXICON, termbase.pk)
    concepts = termbase.concepts.filter(deleted=False).prefetch_related("terms").in_bulk(ids)
    conflict = Conflict(
        "Someone changed one of these entries since you opened the list, so none was edited. Try again."
    )
    if len(concepts) < len(set(ids)):
        raise conflict
    changes = []
    for concept in concepts.values():
        check_version(versions.get(concept.pk), concept.version, conflict)
        current, entry = concept.entry(), concept.entry()
        for holder in entry.terms_in(language) if field in PICKLISTS else [entry]:
            setattr(holder, field, clean_text(value))
        if entry != current:
            changes.append((concept, replacing(current, entry)))
    write(changes, user, Action.EDITED)
    return len(changes)


@transaction.atomic
def split(concept: Concept, places: Collection[int], user: User, version: int | None = None) -> Concept:
    """Moves the terms at these places to a new entry. A first language that it lacks has its best term copied."""
    concept = _current(concept, version)
    entry, languages = concept.entry(), concept.termbase.first_languages
    entry.terms = as_shown(entry.terms, sole_pair(concept.termbase))
    moved = [term for place, term in enumerate(entry.terms) if place in places]
    entry.terms = [term for place, term in enumerate(entry.terms) if place not in places]
    if not moved or not entry.terms:
        raise InputError("Choose some of the entry's terms to split off, but not all.")
    new = Entry(moved, subject=entry.subject)
    for language in languages[:2]:
        if not new.terms_in(language):
            new.terms += [term.copy() for term in best_first(entry.terms_in(language))[:1]]
    other = Concept(termbase_id=concept.termbase_id)
    write([(concept, entry), (other, normalised(new, languages))], user, Action.SPLIT)
    return other


def move_entries(old: Termbase, new: Termbase, **_: object) -> None:
    """Moves every entry to another termbase, with its history and claims. The caller holds the locks of both."""
    ConceptTerm.objects.filter(termbase=old).update(termbase=new)
    Concept.objects.filter(termbase=old).update(termbase=new)
    summarise(new.pk, new.concepts.values_list("id", flat=True))
