"""What the pages of a termbase share. Each is seen either from the termbase itself or from a project that feeds it."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.urls import reverse

from bilexweb.lexicon.languages import sole_pair, termbase_of
from bilexweb.lexicon.models import ConceptTerm
from bilexweb.projects.models import Project, Role, Termbase
from bilexweb.projects.permissions import get_with_owner, project_for, project_page

PICKLISTS = {
    "status": ConceptTerm.Status.choices,
    "part_of_speech": ConceptTerm.PartOfSpeech.choices,
    "gender": ConceptTerm.Gender.choices,
    "term_type": ConceptTerm.Type.choices,
}


def owner_for(request: HttpRequest, model: type[Project | Termbase], pk: int) -> Project | Termbase:
    """The project or termbase, for any of its members. Others get 404."""
    objects: Any = model.objects.all()
    return get_with_owner(request.user, objects, pk, Role.VIEWER)[1]


def seen_from(request: HttpRequest, termbase: Termbase) -> Project | Termbase:
    """Where an entry's page stands: in the user's project that `?project=` names, or else in the termbase.

    Without that parameter, a termbase that serves only the project it was made for is seen from there.
    """
    asked = request.GET.get("project")
    if asked is not None or sole_pair(termbase):
        for pk in termbase.projects.filter(memberships__user=request.user.pk).values_list("id", flat=True):
            if asked in (None, str(pk)):
                return project_for(request, pk)
    return termbase


def entry_query(owner: Project | Termbase) -> str:
    """What to add to an entry's address, so that it is `seen_from` here."""
    is_sole = bool(sole_pair(termbase_of(owner)))
    if isinstance(owner, Project):
        return "" if is_sole else f"?project={owner.pk}"
    return "?project=" if is_sole else ""


def lexicon_page(request: HttpRequest, owner: Project | Termbase, template: str, **context: Any) -> HttpResponse:
    """Renders a page, which is also told the `routes` that differ between a project and a termbase."""
    api = f"/api/v1/{owner.kind}s/{owner.pk}/"
    if isinstance(owner, Project):
        routes = {"entries": f"{api}lexicon/", "import": f"{api}lexicon/import/"}
        routes |= {"list": reverse("lexicon", args=[owner.pk]), "new": reverse("new-entry", args=[owner.pk])}
    else:
        routes = {"entries": f"{api}entries/", "import": f"{api}import/"}
        routes |= {"list": reverse("termbase", args=[owner.pk]), "new": reverse("new-termbase-entry", args=[owner.pk])}
    return project_page(request, owner, template, routes=routes | {"api": api}, picklists=PICKLISTS, **context)
