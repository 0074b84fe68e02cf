"""How accepting a pair, and taking that back, changes the lexicon. The caller holds the LEXICON lock.

Each acceptance has a number, and leaves it as a *claim* on the terms that it adds, and on those that are there only
through other acceptances. A term loses all its claims when a person types, edits or imports it. So taking an
acceptance back never has to guess: it withdraws its claims, and a translation goes with its last one.
The numbers are unique across projects, so several projects may claim the terms of one entry.
"""

import re
from collections.abc import Collection, Sequence
from typing import Any, TypedDict

from django.contrib.auth.models import User
from django.db.models import Q

from bilexweb.lexicon import filling
from bilexweb.lexicon.content import as_compact, entry_from, normalised
from bilexweb.lexicon.models import Concept, ConceptTerm
from bilexweb.lexicon.services import Action, erase, store, write
from bilexweb.projects.models import Project
from extraction.formats.termbases.entries import Entry, EntryTerm
from extraction.spelling import is_acronym, squash

State = dict[str, Any]  # a concept's entry, with claims, and whether it is deleted
_AUTOMATIC = (Action.REVIEWED, Action.FILLED)


class Removal(TypedDict):
    """What taking a pair out did, so that it can be undone exactly."""

    source_keys: list[str]
    before: dict[str, State]  # by concept id
    after: dict[str, State]  # of those and of all others that hold the source term; one that is gone is missing


def same_spelling(one: str, other: str) -> bool:
    """Glossaries capitalise their words, so "Wind Turbine" is "wind turbine". But "PA" is not "Pa"."""
    return _initials_lowered(one) == _initials_lowered(other)


def _initials_lowered(text: str) -> str:
    return re.sub(r"\b\w", lambda initial: initial[0].lower(), text).replace("’", "'")


def _holding(project: Project, source_keys: Sequence[str]) -> list[Concept]:
    terms = ConceptTerm.objects.filter(
        termbase=project.termbase_id, language=project.source_language, key__in=source_keys
    )
    concepts = Concept.objects.filter(pk__in=terms.values("concept"), deleted=False)
    return list(concepts.order_by("id").prefetch_related("terms"))


def home_of(
    project: Project, source: str, target: str, source_keys: Sequence[str], chosen: int | None = None
) -> tuple[Concept, Entry, EntryTerm] | None:
    """The entry for a pair, with its source term: the `chosen` one, one that has the pair, or the closest spelling."""
    options = []
    for concept in _holding(project, source_keys):
        entry = concept.entry()
        targets = [term.text for term in entry.terms_in(project.target_language)]
        has_target = any(same_spelling(text, target) for text in targets)
        has_variant = squash(target) in map(squash, targets)
        for term in entry.terms_in(project.source_language):
            is_other_case = term.text.lower() == source.lower() and not same_spelling(term.text, source)
            is_chosen = concept.pk == chosen
            if squash(term.text) in source_keys and (is_chosen or has_variant or not is_other_case):
                options.append(((is_chosen, has_target, has_variant, term.text == source), (concept, entry, term)))
    return max(options, key=lambda option: option[0])[1] if options else None


def add_pair(
    project: Project,
    claim: int,
    source: str,
    target: str,
    source_keys: Sequence[str],
    user: User,
    values: tuple[filling.Values, filling.Values] = ({}, {}),
    partner_keys: Sequence[str] = (),
    chosen: int | None = None,
) -> None:
    """Enters an accepted pair, or a kept term without a `target`. A second translation is an admitted term.

    `values` fill in what the source term and the translation lack. `partner_keys` are those of the source term's
    acronym or full form, whose entry it joins if it has none of its own.
    """
    home = home_of(project, source, target, source_keys, chosen)
    if home:
        concept, entry, ours = home
    else:
        concept, entry = _entry_of_partner(project, source, partner_keys) or (
            Concept(termbase=project.termbase),
            Entry(),
        )
        ours = EntryTerm(project.source_language, source, claims=[claim])
    # A full form and its translation go before the acronyms, whichever was accepted first.
    leads = not home and not is_acronym(source)
    if not home:
        _add_term(entry, ours, leads)
    targets = entry.terms_in(project.target_language)
    # A kept term is its own other half: what follows then only claims it.
    theirs = next((term for term in targets if same_spelling(term.text, target)), None) if target else ours
    is_changed = filling.fill(ours, values[0], claim) or not home
    if theirs and target and filling.fill(theirs, values[1], claim):
        is_changed = True
    if theirs and not theirs.claims:
        if is_changed:
            write(
                [(concept, entry if home else normalised(entry, project.termbase.first_languages))],
                user,
                Action.REVIEWED,
            )
        return
    for term in (ours, theirs):
        if term and term.claims and claim not in term.claims:
            term.claims.append(claim)
    if theirs and not is_changed:
        store([(concept, entry)])
        return
    if not theirs:
        theirs = EntryTerm(project.target_language, target, claims=[claim])
        filling.fill(theirs, values[1], claim)
        _add_term(entry, theirs, leads)
    write([(concept, normalised(entry, project.termbase.first_languages))], user, Action.REVIEWED)


def _entry_of_partner(project: Project, source: str, partner_keys: Sequence[str]) -> tuple[Concept, Entry] | None:
    """The entry of an acronym's full form; or that of a full form's acronym, if it has no other full form."""
    for concept in _holding(project, partner_keys) if partner_keys else ():
        entry = concept.entry()
        if is_acronym(source) or all(is_acronym(term.text) for term in entry.terms_in(project.source_language)):
            return concept, entry
    return None


def _add_term(entry: Entry, term: EntryTerm, leads: bool) -> None:
    """Adds a term, as preferred unless another is. One that `leads` takes that status from what review put there."""
    others = entry.terms_in(term.language)
    preferred = [other for other in others if other.status == "preferred"]
    if leads and all(other.claims for other in preferred):
        for other in preferred:
            other.status = "admitted"
        term.status = "preferred"
        entry.terms.insert(0, term)
    else:
        # An imported full form may have no status, and an acronym must not outrank it.
        would_outrank = is_acronym(term.text) and any(not other.status for other in others)
        term.status = "admitted" if preferred or would_outrank else "preferred"
        entry.terms.append(term)


def remove_pair(project: Project, claims: Collection[int], source: str, user: User) -> Removal:
    """Takes back acceptances, from whichever entries their terms have since been merged into or split off to."""
    claimed = ConceptTerm.objects.filter(Q(claims__overlap=list(claims)) | Q(filled_by__overlap=list(claims)))
    claimed = claimed.filter(termbase=project.termbase_id)  # a termbase that the project has left keeps what it has
    concepts = list(Concept.objects.filter(pk__in=claimed.values("concept")).prefetch_related("terms"))
    source_keys = {squash(source)}
    before = {}
    for concept in concepts:
        source_keys |= {term.key for term in concept.terms.all() if term.language == project.source_language}
        before[str(concept.pk)] = _state(concept)
        _withdraw(project, concept, set(claims), source, user)
    keys = sorted(source_keys)
    return Removal(source_keys=keys, before=before, after=_states(project, keys, before))


def _withdraw(project: Project, concept: Concept, claims: set[int], source: str, user: User) -> None:
    entry = concept.entry()
    is_emptied = sum(filling.withdraw(term, claims) for term in entry.terms if not concept.deleted)
    unclaimed = []
    for term in entry.terms:
        if term.claims and claims.issuperset(term.claims):
            unclaimed.append(term)
        term.claims = [claim for claim in term.claims if claim not in claims]
    if len(unclaimed) == len(entry.terms) and not concept.revisions.exclude(action__in=_AUTOMATIC).exists():
        erase(concept)  # nothing but these acceptances ever made it
        return
    # A deleted entry stays as it was deleted.
    leaving = [] if concept.deleted else _leaving(project, entry, unclaimed, source)
    if not leaving and not is_emptied:
        store([(concept, entry)])
        return
    if len(leaving) == len(entry.terms):
        concept.deleted = True
    else:
        for term in leaving:
            _take_out(entry, term)
    write([(concept, entry)], user, Action.REVIEWED)


def _leaving(project: Project, entry: Entry, unclaimed: list[EntryTerm], source: str) -> list[EntryTerm]:
    """Those of the terms without a claim that leave an entry which stays.

    The source term is kept to head whatever else the entry holds, unless its acronym or full form is there to do so,
    or all the rest stands on the acceptances of projects with another source language.
    """
    leaving = [term for term in unclaimed if term.language == project.target_language]
    sources = entry.terms_in(project.source_language)
    if any(term not in unclaimed and is_acronym(term.text) != is_acronym(source) for term in sources):
        leaving += [term for term in sources if term in unclaimed and squash(term.text) == squash(source)]
    elif (rest := [term for term in entry.terms if term not in unclaimed]) and all(
        term.claims and term.language != project.source_language for term in rest
    ):
        leaving += [term for term in sources if term in unclaimed]
    is_described = entry.definition or entry.definitions or entry.note or entry.fields
    return [] if is_described and len(leaving) == len(entry.terms) else leaving  # the description needs a term


def _take_out(entry: Entry, term: EntryTerm) -> None:
    """Removes a term. If it was preferred, the one that was accepted next takes its place, an acronym last."""
    place = entry.terms.index(term)
    del entry.terms[place]
    if term.status == "preferred" and all(other.status != "preferred" for other in entry.terms_in(term.language)):
        heirs = [other for other in entry.terms[place:] if other.language == term.language and other.claims]
        for heir in sorted(heirs, key=lambda other: is_acronym(other.text))[:1]:
            heir.status = "preferred"


def put_back(project: Project, removal: Removal, user: User) -> bool:
    """Undoes a removal exactly, and says so; or does nothing, if its entries have changed since."""
    if Concept.objects.filter(pk__in=list(removal["before"])).exclude(termbase=project.termbase_id).exists():
        return False  # the project has left that termbase
    if _states(project, removal["source_keys"], removal["before"]) != removal["after"]:
        return False
    for number, state in removal["before"].items():
        concept = Concept.objects.filter(pk=number).first() or Concept(pk=int(number), termbase=project.termbase)
        entry = entry_from(state["entry"])
        is_visible = concept._state.adding or (concept.entry(), concept.deleted) != (entry, state["deleted"])
        concept.deleted = state["deleted"]
        if is_visible:
            write([(concept, entry)], user, Action.REVIEWED)
        else:
            store([(concept, entry)])
    return True


def _state(concept: Concept) -> State:
    return {"entry": as_compact(concept.entry()), "deleted": concept.deleted}


def _states(project: Project, source_keys: list[str], ids: Collection[str]) -> dict[str, State]:
    concepts = [*_holding(project, source_keys), *Concept.objects.filter(pk__in=list(ids)).prefetch_related("terms")]
    return {str(concept.pk): _state(concept) for concept in concepts}
