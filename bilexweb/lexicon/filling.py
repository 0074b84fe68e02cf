"""Filling in what the documents say of an entry's terms.

A filled value is marked with the claim that brought it (see pairs.py), until a person changes it. The action on the
Lexicon page has a negative claim of its own each time.
"""

from collections.abc import Callable, Collection, Mapping, Sequence

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Count, F

from bilexweb.lexicon.content import clean_text
from bilexweb.lexicon.models import Concept, ConceptTerm
from bilexweb.lexicon.services import ENTRIES_PER_LOCK, Action, write
from bilexweb.projects.models import Project
from bilexweb.projects.services import lock_termbase
from extraction.formats.termbases.entries import EntryTerm

Values = Mapping[str, str]  # by the name of a term's attribute
Wording = tuple[str, str]  # a language and a text
Describe = Callable[[Sequence[Wording]], Mapping[Wording, Values]]

NO_CLAIM = 0  # of what no undo takes back


def fill(term: EntryTerm, values: Values, claim: int) -> bool:
    """Sets those of its attributes that are empty, and says whether there were any."""
    if term.part_of_speech and term.part_of_speech != values.get("part_of_speech"):
        return False  # the documents speak of another word
    names = [name for name in ("part_of_speech", "gender", "term_type") if values.get(name) and not getattr(term, name)]
    for name in names:
        setattr(term, name, values[name])
    if values.get("context") and not (term.context or term.context_source):
        term.context, term.context_source = clean_text(values["context"]), clean_text(values["context_source"])
        names.append("context")
    term.filled |= dict.fromkeys(names, claim)
    return bool(names)


def withdraw(term: EntryTerm, claims: Collection[int]) -> bool:
    """Empties what these claims filled in, unless another acceptance keeps the term. Says whether it emptied any."""
    names = [name for name, claim in term.filled.items() if claim in claims]
    heirs = [claim for claim in term.claims if claim not in claims and min(claims, default=0) > 0]
    for name in names:
        if heirs:
            term.filled[name] = heirs[0]
        else:
            term.unfill(name)
    return bool(names) and not heirs


def fill_lexicon(project: Project, claim: int, describe: Describe, user: User) -> int:
    """Fills in every entry, and gives the number of those that changed."""
    terms = ConceptTerm.objects.filter(
        termbase=project.termbase_id, language__in=project.languages, concept__deleted=False
    )
    rows = list(terms.values_list("concept", "language", "text"))
    described = describe(list({(language, text) for _, language, text in rows}))
    ids = sorted({concept for concept, language, text in rows if (language, text) in described})
    return _change(project, ids, lambda term: fill(term, described.get((term.language, term.text), {}), claim), user)


def unfill_lexicon(project: Project, claim: int, user: User) -> int:
    """Takes back what one `fill_lexicon` brought and nobody has changed since."""
    terms = ConceptTerm.objects.filter(termbase=project.termbase_id, filled_by__overlap=[claim])
    return _change(
        project, sorted(set(terms.values_list("concept", flat=True))), lambda term: withdraw(term, [claim]), user
    )


def last_filling(project: Project) -> dict[str, int] | None:
    """The `job` of the latest action that can be undone, and how many `entries` it still fills."""
    terms = ConceptTerm.objects.filter(termbase=project.termbase_id, filled_by__0__lt=0)
    by_claim = terms.values(claim=F("filled_by__0")).annotate(entries=Count("concept", distinct=True))
    return next(({"job": -row["claim"], "entries": row["entries"]} for row in by_claim.order_by("claim")[:1]), None)


def _change(project: Project, ids: Sequence[int], change: Callable[[EntryTerm], bool], user: User) -> int:
    """The number of entries in which `change` changed a term. Each batch is a transaction, and may be done again."""
    count = 0
    for start in range(0, len(ids), ENTRIES_PER_LOCK):
        with transaction.atomic():
            lock_termbase(project)
            concepts = Concept.objects.filter(pk__in=ids[start : start + ENTRIES_PER_LOCK]).prefetch_related("terms")
            entries = [(concept, concept.entry()) for concept in concepts]
            changes = [(concept, entry) for concept, entry in entries if sum(map(change, entry.terms))]
            write(changes, user, Action.FILLED)
        count += len(changes)
    return count
