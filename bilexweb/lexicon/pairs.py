"""How accepting a pair, and taking that back, changes the lexicon. The caller holds the LEXICON lock."""

from collections.abc import Callable

from django.contrib.auth.models import User

from bilexweb.lexicon.models import Concept, Term
from bilexweb.lexicon.services import Action, key_of, write
from bilexweb.projects.models import Project
from extraction.formats.entries import Entry, EntryTerm
from extraction.spelling import squash

Accepted = Callable[[set[str]], set[tuple[str, str]]]  # source keys to their accepted pairs of keys


def _holding(project: Project, source_keys: list[str]) -> list[Concept]:
    terms = Term.objects.filter(project=project, language=project.source_language, key__in=source_keys)
    return list(
        Concept.objects.filter(pk__in=terms.values("concept"), deleted=False).order_by("id").prefetch_related("terms")
    )


def add_pair(project: Project, source: str, target: str, source_keys: list[str], user: User) -> None:
    """Enters an accepted pair. A second translation of a term joins its entry as an admitted term."""
    concepts = _holding(project, source_keys)
    term = EntryTerm(project.target_language, target, "preferred")
    if any(key_of(term) == (other.language, other.key) for concept in concepts for other in concept.terms.all()):
        return
    if concepts:
        concept, entry = concepts[0], concepts[0].entry()
        added = [term]
    else:
        concept, entry = Concept(project=project), Entry()
        added = [EntryTerm(project.source_language, source, "preferred"), term]
    if any(other.language == term.language and other.status == "preferred" for other in entry.terms):
        term.status = "admitted"
    entry.terms += added
    write([(concept, entry)], user, Action.REVIEWED, set(map(key_of, added)))


def remove_pair(project: Project, target: str, source_keys: list[str], accepted: Accepted, user: User) -> None:
    """Takes a pair out again: only what review added, and only if no other accepted pair stands on it."""
    leaving = (project.target_language, squash(target))
    for concept in _holding(project, source_keys):
        reviewed = {(term.language, term.key) for term in concept.terms.all() if term.from_review}
        entry = concept.entry()
        sources = {squash(term.text) for term in entry.terms if term.language == project.source_language}
        if leaving not in reviewed or any(key == leaving[1] for _, key in accepted(sources | set(source_keys))):
            continue
        was_preferred = any(key_of(term) == leaving and term.status == "preferred" for term in entry.terms)
        entry.terms = [term for term in entry.terms if key_of(term) != leaving]
        targets = [term for term in entry.terms if term.language == project.target_language]
        if was_preferred and targets and targets[0].status == "admitted" and key_of(targets[0]) in reviewed:
            targets[0].status = "preferred"
        if targets or not reviewed.issuperset(map(key_of, entry.terms)):
            write([(concept, entry)], user, Action.REVIEWED)
        elif concept.revisions.exclude(action=Action.REVIEWED).exists():  # someone worked on it: keep it restorable
            concept.deleted = True
            write([(concept, concept.entry())], user, Action.REVIEWED)
        else:
            concept.delete()
