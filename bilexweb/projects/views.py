from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from bilexweb.projects.api import projects_of
from bilexweb.projects.models import Role
from bilexweb.projects.permissions import project_for, project_page
from bilexweb.runs.models import Run
from extraction.languages import all_languages


@require_safe
def projects(request: HttpRequest) -> HttpResponse:
    context = {"projects": projects_of(request.user), "codes": list(all_languages()), "roles": Role.choices}
    return render(request, "projects/list.html", context)


@require_safe
def project(request: HttpRequest, id: int) -> HttpResponse:
    """Opens a project where the work is."""
    found = project_for(request, id)
    return redirect("review" if Run.objects.current(found) else "runs" if found.runs.exists() else "corpus", id)


@require_safe
def settings(request: HttpRequest, id: int) -> HttpResponse:
    found = project_for(request, id)
    members = found.memberships.select_related("user")
    return project_page(request, found, "projects/settings.html", members=members, roles=Role.choices)
