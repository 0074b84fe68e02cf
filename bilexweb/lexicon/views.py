from itertools import pairwise
from typing import Any

from django.core.paginator import Paginator
from django.db.models import F
from django.http import HttpRequest, HttpResponse
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from bilexweb.jobs.models import Job
from bilexweb.lexicon.api import FilterSerializer, entries_of, with_flags
from bilexweb.lexicon.content import entry_from
from bilexweb.lexicon.differences import Difference, differences
from bilexweb.lexicon.filling import last_filling
from bilexweb.lexicon.importing.job import import_file
from bilexweb.lexicon.models import Concept, ConceptTerm
from bilexweb.projects.models import Project, Role
from bilexweb.projects.permissions import get_for_member, get_with_owner, project_for, project_page
from extraction.formats.termbases.entries import Entry, Fields
from extraction.formats.termbases.language_tags import tag_name

_ENTRIES_PER_PAGE = 50
_REVISIONS_PER_PAGE = 30
_MOST_SUBJECTS = 2000  # in the filter's menu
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
_PICKLISTS = {
    "status": ConceptTerm.Status.choices,
    "part_of_speech": ConceptTerm.PartOfSpeech.choices,
    "gender": ConceptTerm.Gender.choices,
    "term_type": ConceptTerm.Type.choices,
}


@require_safe
def lexicon(request: HttpRequest, id: int) -> HttpResponse:
    project = project_for(request, id)
    checked = FilterSerializer(data=request.GET)
    filters = dict(checked.validated_data) if checked.is_valid() else {}
    page = Paginator(entries_of(project, filters).only("id"), _ENTRIES_PER_PAGE).get_page(request.GET.get("page"))
    return project_page(
        request,
        project,
        "lexicon/lexicon.html",
        page=page,
        concepts=with_flags(page),
        filters=filters,
        is_filtered=any(filters.values()),
        statuses=ConceptTerm.Status.choices,
        subjects=Concept.objects.filter(termbase=project.termbase_id, deleted=False).subjects()[:_MOST_SUBJECTS],
        filling=last_filling(project),
    )


@require_safe
def new_entry(request: HttpRequest, id: int) -> HttpResponse:
    return _editor(request, project_for(request, id), None)


@require_safe
def entry(request: HttpRequest, id: int) -> HttpResponse:
    concepts = Concept.objects.flagged().prefetch_related("terms")
    concept, _termbase = get_with_owner(request.user, concepts, id, Role.VIEWER)
    feeding = Project.objects.filter(termbase=concept.termbase_id, memberships__user=request.user.pk).first()
    project = project_for(request, feeding.pk if feeding else 0)
    return _editor(request, project, concept)


def _duplicates(project: Project, concept: Concept, terms: list[ConceptTerm]) -> list[ConceptTerm]:
    """For each other entry that has one of this entry's `terms`, the first such term."""
    keys = {(term.language, term.key) for term in terms}
    others = ConceptTerm.objects.filter(
        termbase=project.termbase_id,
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
    return {"language": language, "name": _name(language), "terms": terms, "sections": sections}


def _worded(name: str, text: str) -> str:
    """The text, with picklist values in the reader's language. In a conflict, they may also follow a term."""
    if name != "term":
        return str(dict(_PICKLISTS.get(name, ())).get(text, text))
    words = {value: str(word) for choices in _PICKLISTS.values() for value, word in choices}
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


def _editor(request: HttpRequest, project: Project, concept: Concept | None) -> HttpResponse:
    entry = concept.entry() if concept else Entry()
    tags = {*(term.language for term in entry.terms), *entry.definitions, *entry.language_fields}
    others = {tag.partition("-")[0] for tag in tags} - set(project.languages)
    return project_page(
        request,
        project,
        "lexicon/entry.html",
        concept=concept,
        sides=[_side(entry, language) for language in project.languages],
        other_sides=[_side(entry, language) for language in sorted(others, key=_name)],
        fields=_listed(entry.fields),
        duplicates=_duplicates(project, concept, list(concept.terms.all())) if concept else [],
        history=_history(concept, request.GET.get("page")) if concept else None,
        picklists=_PICKLISTS,
    )


@require_safe
def import_report(request: HttpRequest, id: int) -> HttpResponse:
    job, project = get_for_member(request.user, Job.objects.filter(kind=import_file.name), "project", id, Role.VIEWER)
    changes = [change | {"differences": _labelled(change["differences"])} for change in job.result.get("changes", ())]
    languages = [(_name(tag), count) for tag, count in job.result.get("languages", ())]
    return project_page(
        request,
        project,
        "lexicon/import.html",
        job=job,
        report=job.result,
        changes=changes,
        conflicts=_labelled(job.result.get("conflicts", [])),
        languages=languages,
    )
