from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import UserCreationForm
from django.db import transaction
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext
from django.views.decorators.http import require_http_methods, require_safe

from bilexweb.accounts.services import register
from bilexweb.accounts.views import log_in, use_link
from bilexweb.projects.api import projects_of
from bilexweb.projects.models import Invitation, Project, Role, Termbase
from bilexweb.projects.permissions import get_with_owner, project_page, role_in, termbases_of
from bilexweb.projects.services import admit, has_private_termbase
from extraction.languages import all_languages, get_tagger
from extraction.languages.tagger import Level
from extraction.spelling import search_key


@require_safe
def projects(request: HttpRequest) -> HttpResponse:
    context: dict[str, Any] = {
        "projects": projects_of(request.user),
        "levels": _languages_by_level(),
        "roles": Role.choices,
    }
    context["editable"] = termbases_of(request.user, Role.REVIEWER)
    context["termbases"] = _shared(termbases_of(request.user))
    return render(request, "projects/list.html", context)


def _shared(termbases: list[Termbase]) -> list[Termbase]:
    """Those of the termbases that are more than one project's lexicon."""
    is_shared = Q(projects=None) | Q(projects__owns_termbase=False) | Q(memberships__isnull=False)
    shared = set(Termbase.objects.filter(is_shared, pk__in=[one.pk for one in termbases]).values_list("id", flat=True))
    return [one for one in termbases if one.pk in shared]


@require_safe
def termbases(request: HttpRequest) -> HttpResponse:
    return render(request, "projects/termbases.html", {"termbases": termbases_of(request.user), "roles": Role.choices})


def _languages_by_level() -> list[tuple[str, str, list[str]]]:
    """Each level that some language has: its name, what it means, and its languages in the reader's order."""
    described = {
        Level.FULL: (
            gettext("Full"),
            gettext("Each word is analysed in its sentence, with rules written for the language."),
        ),
        Level.TAGGED: (
            gettext("With a spaCy model"),
            gettext("Each word is analysed in its sentence, with general rules. Check the endings of built terms."),
        ),
        Level.BASIC: (
            gettext("Basic"),
            gettext("Word classes are guessed. Expect more false terms, and check the endings of those you accept."),
        ),
    }
    languages = sorted(all_languages().values(), key=lambda language: search_key(gettext(language.name)))
    by_level = {
        level: [language.code for language in languages if get_tagger(language.code).level is level] for level in Level
    }
    return [(*described[level], codes) for level, codes in by_level.items() if codes]


@login_not_required
@require_http_methods(["GET", "HEAD", "POST"])
@transaction.atomic
def welcome(request: HttpRequest, secret: str) -> HttpResponse:
    """Where every one-time link leads: an invitation to a project or termbase, or else a link of the accounts."""
    invitation = Invitation.claim(secret)
    if invitation is None:
        return use_link(request, secret)
    data = request.POST if request.method == "POST" else None
    form: Any = None if request.user.is_authenticated else UserCreationForm(data)
    if data is None or (form and not form.is_valid()):
        return render(request, "accounts/welcome.html", {"link": invitation, "form": form})
    user: Any = request.user
    if form:
        user = register(form.save(commit=False))
        log_in(request, user)
    admit(invitation.owner, user, invitation.role)
    invitation.delete()
    return redirect(invitation.owner.kind, invitation.owner.pk)


@require_safe
def settings(request: HttpRequest, id: int) -> HttpResponse:
    project, _ = get_with_owner(request.user, Project.objects.all(), id, Role.VIEWER, is_setting=True)
    fed = project.termbase
    fed.role = role_in(request.user, fed)
    return _settings_page(
        request,
        project,
        "projects/settings.html",
        fed=fed if fed.role else None,
        levels=_languages_by_level(),
        is_private=has_private_termbase(project),
        shut_out=project.members().exclude(user__in=fed.members().values("user")).select_related("user"),
        editable=[one for one in termbases_of(request.user, Role.REVIEWER) if one != fed],
    )


@require_safe
def termbase_settings(request: HttpRequest, id: int) -> HttpResponse:
    termbase, _ = get_with_owner(request.user, Termbase.objects.all(), id, Role.VIEWER)
    projects = projects_of(request.user).filter(termbase=termbase)
    unseen = termbase.projects.count() - len(projects)
    return _settings_page(request, termbase, "projects/termbase_settings.html", projects=projects, unseen=unseen)


def _settings_page(request: HttpRequest, owner: Project | Termbase, template: str, **context: Any) -> HttpResponse:
    members = owner.members().select_related("user")
    links = Invitation.working().filter(**owner.key.lookup)
    return project_page(request, owner, template, members=members, links=links, roles=Role.choices, **context)
