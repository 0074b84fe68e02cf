from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from bilexweb.jobs.models import Job
from bilexweb.lexicon.api import FilterSerializer, entries_of, with_flags
from bilexweb.lexicon.importing import import_file
from bilexweb.lexicon.models import Concept, Term
from bilexweb.projects.models import Project, Role
from bilexweb.projects.permissions import get_for_member, project_for, project_page

_ENTRIES_PER_PAGE = 50
_REVISIONS_SHOWN = 30


@require_safe
def lexicon(request: HttpRequest, id: int) -> HttpResponse:
    project = project_for(request, id)
    checked = FilterSerializer(data=request.GET)
    filters = dict(checked.validated_data) if checked.is_valid() else {}
    page = Paginator(entries_of(project, filters).only("id"), _ENTRIES_PER_PAGE).get_page(request.GET.get("page"))
    subjects = (
        project.concepts.filter(deleted=False).exclude(subject="").order_by("subject").values_list("subject", flat=True)
    )
    return project_page(
        request,
        project,
        "lexicon/lexicon.html",
        page=page,
        concepts=with_flags(page),
        filters=filters,
        is_filtered=any(filters.values()),
        statuses=Term.Status.choices,
        subjects=subjects.distinct()[:200],
    )


@require_safe
def new_entry(request: HttpRequest, id: int) -> HttpResponse:
    return _editor(request, project_for(request, id), None)


@require_safe
def entry(request: HttpRequest, id: int) -> HttpResponse:
    concept, project = get_for_member(request.user, Concept.objects.flagged(), "project", id, Role.VIEWER)
    return _editor(request, project, concept)


def _duplicates(project: Project, concept: Concept, terms: list[Term]) -> list[Term]:
    """The terms of other entries that are also among this entry's `terms`."""
    keys = {(term.language, term.key) for term in terms}
    others = Term.objects.filter(
        project=project, language__in=project.languages, key__in=[key for _, key in keys], concept__deleted=False
    )
    return [term for term in others.exclude(concept=concept) if (term.language, term.key) in keys]


def _editor(request: HttpRequest, project: Project, concept: Concept | None) -> HttpResponse:
    terms = list(concept.terms.all()) if concept else []
    sides = [
        {
            "language": code,
            "terms": [(place, term) for place, term in enumerate(terms) if term.language == code],
            "definition": concept.definitions.get(code, "") if concept else "",
        }
        for code in project.languages
    ]
    return project_page(
        request,
        project,
        "lexicon/entry.html",
        concept=concept,
        sides=sides,
        duplicates=_duplicates(project, concept, terms) if concept else [],
        revisions=concept.revisions.select_related("user")[:_REVISIONS_SHOWN] if concept else [],
        picklists={
            "statuses": Term.Status.choices,
            "classes": Term.PartOfSpeech.choices,
            "genders": Term.Gender.choices,
            "types": Term.Type.choices,
        },
    )


@require_safe
def import_report(request: HttpRequest, id: int) -> HttpResponse:
    job, project = get_for_member(request.user, Job.objects.filter(kind=import_file.name), "project", id, Role.VIEWER)
    return project_page(request, project, "lexicon/import.html", job=job, report=job.result)
