from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from bilexweb.corpora.models import Discourse, Document, Resource
from bilexweb.corpora.overview import FiguresOf, overview
from bilexweb.corpora.pairs import PairsOf, document_pairs
from bilexweb.jobs.uploads import pending_uploads
from bilexweb.projects.models import Role
from bilexweb.projects.permissions import get_for_member, project_for, project_page
from bilexweb.projects.storage import ProjectStore

_DOCUMENTS_PER_PAGE = 200
_PARAGRAPHS_PER_PAGE = 200


@require_safe
def corpus(request: HttpRequest, id: int, figures_of: FiguresOf, pairs_of: PairsOf) -> HttpResponse:
    project = project_for(request, id)
    pairs = document_pairs(project, pairs_of(project))
    summary = overview(project, figures_of(project), pairs)
    number = request.GET.get("page")
    for side in summary["sides"]:
        documents = project.documents.filter(language=side["language"])
        listed = documents.defer("chunks").order_by("-suspected_language", "name", "id")
        side["page"] = Paginator(listed, _DOCUMENTS_PER_PAGE).get_page(number)
        side["other"] = project.languages.other(side["language"])
        side["choices"] = documents.filter(suspected_language="").values_list(
            "id", "name"
        )  # only fetched if the form is shown
    page_of_pairs = Paginator(pairs, _DOCUMENTS_PER_PAGE).get_page(number)
    pages = [page_of_pairs, *(side["page"] for side in summary["sides"])]
    resources = project.resources.only("project", "kind", "name", "size", "skipped_count")
    return project_page(
        request,
        project,
        "corpora/corpus.html",
        **summary,
        pairs=page_of_pairs,
        is_pairing="pairing" in request.GET,
        page=max(pages, key=lambda page: page.paginator.num_pages),
        resources=resources.filter(kind__in=[Resource.Kind.DICTIONARY, Resource.Kind.THESAURUS]),
        suggestion_lists=resources.filter(kind=Resource.Kind.SUGGESTIONS),
        reading=pending_uploads(project.key).count(),
        discourses=Discourse.choices,
    )


@require_safe
def document(request: HttpRequest, id: int) -> HttpResponse:
    found, project = get_for_member(request.user, Document.objects.all(), "project", id, Role.VIEWER)
    paragraphs = ProjectStore(project.pk).read(found.file).decode().split("\n")
    page = Paginator(paragraphs, _PARAGRAPHS_PER_PAGE).get_page(request.GET.get("page"))
    return project_page(request, project, "corpora/document.html", document=found, page=page)


@require_safe
def resource(request: HttpRequest, id: int) -> HttpResponse:
    found, project = get_for_member(request.user, Resource.objects.all(), "project", id, Role.VIEWER)
    return project_page(request, project, "corpora/resource.html", resource=found)
