from itertools import pairwise
from typing import Any

from django.core.paginator import Paginator
from django.db.models import F
from django.http import HttpRequest, HttpResponse
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from bilexweb.jobs.models import Job
from bilexweb.lexicon.content import entry_from
from bilexweb.lexicon.differences import Difference, differences
from bilexweb.lexicon.importing.job import import_file
from bilexweb.lexicon.languages import languages_of, sole_pair, termbase_of
from bilexweb.lexicon.models import Concept, ConceptTerm
from bilexweb.lexicon.pages import PICKLISTS, entry_query, lexicon_page, owner_for, seen_from
from bilexweb.lexicon.services import as_shown
from bilexweb.projects.models import Project, Role, Termbase
from bilexweb.projects.permissions import get_with_owner
from extraction.formats.termbases.entries import Entry, Fields
from extraction.formats.termbases.language_tags import common_codes, tag_name
from extraction.spelling import search_key

_REVISIONS_PER_PAGE = 30
_LABELS = {
    "term": _("Term"),
    "status": _("Status"),
    "part_of_speech": _("Part of speech"),
    "gender": _("Gender"),
    "term_type": _("Term type"),
    "variety": _("Regional variety"),
    "context": _("Context sentence"),
    "context_source": _("Its source"),
    "subject": _("Subject field"),
    "definition": _("Definition"),
    "note": _("Note"),
}


@require_safe
def new_entry(request: HttpRequest, id: int, model: type[Project | Termbase]) -> HttpResponse:
    return _editor(request, owner_for(request, model, id), None)


@require_safe
def entry(request: HttpRequest, id: int) -> HttpResponse:
    concepts = Concept.objects.select_related("summary", "termbase").prefetch_related("terms")
    concept, _owner = get_with_owner(request.user, concepts, id, Role.VIEWER)
    return _editor(request, seen_from(request, concept.termbase), concept)


def _duplicates(concept: Concept, terms: list[ConceptTerm]) -> list[ConceptTerm]:
    """For each other entry that has one of this entry's `terms`, the first such term."""
    keys = {(term.language, term.key) for term in terms}
    others = ConceptTerm.objects.filter(
        termbase=concept.termbase_id,
        language__in={language for language, _key in keys},
        key__in={key for _language, key in keys},
        concept__deleted=False,
    )
    found: dict[int, ConceptTerm] = {}
    for term in others.exclude(concept=concept).annotate(version=F("concept__version")):
        if (term.language, term.key) in keys:
            found.setdefault(term.concept_id, term)
    return list(found.values())


def _name(tag: str) -> str:
    return tag_name(tag, get_language() or "en")


def _listed(fields: Fields) -> list[tuple[str, str]]:
    return sorted(fields.items(), key=lambda field: field[0].lower())


def _side(entry: Entry, language: str) -> dict[str, Any]:
    """What the editor shows of one language: its terms, and a section for it and for each variety that has one."""
    terms = [(place, term, _listed(term.fields)) for place, term in enumerate(entry.terms) if term.language == language]
    varieties = sorted(tag for tag in {*entry.definitions, *entry.language_fields} if tag.startswith(f"{language}-"))
    sections = [
        {
            "tag": tag,
            "definition": entry.definitions.get(tag, ""),
            "fields": _listed(entry.language_fields.get(tag, {})),
        }
        for tag in (language, *varieties)
    ]
    return {"language": language, "terms": terms, "sections": sections}


def _worded(name: str, text: str) -> str:
    """The text, with picklist values in the reader's language. In a conflict, they may also follow a term."""
    if name != "term":
        return str(dict(PICKLISTS.get(name, ())).get(text, text))
    words = {value: str(word) for choices in PICKLISTS.values() for value, word in choices}
    term, *values = text.split(" · ")
    return " · ".join([term, *(words.get(value, value) for value in values)])


def _labelled(found: list[Difference]) -> list[dict[str, Any]]:
    """The differences, with the names of attributes and the values of picklists in the reader's language."""
    shown = []
    for difference in found:
        name = difference["name"]
        before, after = (_worded(name, text) for text in (difference["before"], difference["after"]))
        shown.append({**difference, "name": _LABELS.get(name, name), "before": before, "after": after})
    return shown


def _history(concept: Concept, number: str | None) -> dict[str, Any]:
    """A `page` of the revisions, and its `rows`: each revision with how it differs from the one before."""
    revisions = concept.revisions.select_related("user")
    page = Paginator(revisions, _REVISIONS_PER_PAGE).get_page(number)
    with_previous = [*page, *revisions[page.end_index() : page.end_index() + 1]]
    entries = [entry_from(revision.entry) for revision in with_previous]
    changes = [_labelled(differences(before, after)) for after, before in pairwise(entries)]
    return {"page": page, "rows": list(zip(page, [*changes, []], strict=False))}


def _editor(request: HttpRequest, owner: Project | Termbase, concept: Concept | None) -> HttpResponse:
    """The page of an entry. The languages in its `sides` are open, and those in `other_sides` are folded.

    A project opens its own two. A termbase opens those of the entry, and those that `?add=` names.
    """
    entry = concept.entry() if concept else Entry()
    tags = {*entry.languages, *entry.definitions, *entry.language_fields}
    present, known = {tag.partition("-")[0] for tag in tags}, languages_of(owner)
    added = [code for code in request.GET.getlist("add") if code in common_codes()]
    if isinstance(owner, Project):
        opened = known
    else:
        opened = [code for code in dict.fromkeys([*known, *sorted(present)]) if code in present] or known[:2]
        opened = list(dict.fromkeys([*opened, *added]))
    folded = sorted({*present, *known} - set(opened), key=_name)
    return lexicon_page(
        request,
        owner,
        "lexicon/entry.html",
        via=entry_query(owner),
        concept=concept,
        sides=[_side(entry, language) for language in opened],
        other_sides=[_side(entry, language) for language in folded],
        added=added,
        addable=sorted(common_codes() - {*opened, *folded}, key=lambda code: search_key(_name(code))),
        fields=_listed(entry.fields),
        terms=as_shown(entry.terms, sole_pair(termbase_of(owner))),
        duplicates=_duplicates(concept, list(concept.terms.all())) if concept else [],
        history=_history(concept, request.GET.get("page")) if concept else None,
    )


@require_safe
def import_report(request: HttpRequest, id: int) -> HttpResponse:
    job, owner = get_with_owner(request.user, Job.objects.filter(kind=import_file.name), id, Role.VIEWER)
    changes = [change | {"differences": _labelled(change["differences"])} for change in job.result.get("changes", ())]
    languages = [(_name(tag), count) for tag, count in job.result.get("languages", ())]
    return lexicon_page(
        request,
        owner,
        "lexicon/import.html",
        via=entry_query(owner),
        job=job,
        report=job.result,
        pair=job.result.get("pair") or languages_of(owner),
        changes=changes,
        conflicts=_labelled(job.result.get("conflicts", [])),
        languages=languages,
    )
