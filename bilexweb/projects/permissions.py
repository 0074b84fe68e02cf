"""Who may do what. Every page and route that concerns a project or a termbase gets its object from here.

A project's terms, candidates and history all show something of its termbase. So a member's role in the termbase limits
what they may do in the project, everywhere but in its settings.
"""

from typing import Any, Generic, TypeVar

from django.core.exceptions import PermissionDenied
from django.db import models
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from rest_framework import generics, permissions
from rest_framework.request import Request
from rest_framework.response import Response

from bilexweb.projects.models import Membership, Owner, Project, Role, Termbase

Subject = TypeVar("Subject", bound=models.Model)


def allows(role: str, needed: Role) -> bool:
    return bool(role) and Role.values.index(role) >= Role.values.index(needed)


def role_in(user: Any, owner: Owner) -> str:
    """The user's highest role in a project or termbase, or "" if they are no member."""
    roles = owner.members().filter(user=user).values_list("role", flat=True)
    return max(roles, key=Role.values.index, default="")


def termbases_of(user: Any, needed: Role = Role.VIEWER) -> list[Termbase]:
    """The termbases in which the user has at least this role, each with their `role`."""
    memberships = Membership.objects.filter(models.Q(project=None) | models.Q(project__owns_termbase=True), user=user)
    roles: dict[int, str] = {}
    for own, through_project, role in memberships.values_list("termbase", "project__termbase", "role"):
        if allows(role, needed) and not allows(roles.get(own or through_project, ""), Role(role)):
            roles[own or through_project] = role
    termbases = list(Termbase.objects.filter(pk__in=roles))
    for termbase in termbases:
        termbase.role = roles[termbase.pk]
    return termbases


def _require(owner: Owner, needed: Role) -> None:
    if allows(owner.role, needed):
        return
    if isinstance(owner, Project):
        raise PermissionDenied(_("Your role in this project does not allow this."))
    raise PermissionDenied(_("Your role in this termbase does not allow this."))


def limit_by_termbase(user: Any, project: Project, needed: Role) -> None:
    """Makes a viewer of the project's termbase a viewer of the project. Anyone who is no member of it gets 403."""
    if project.owns_termbase:
        return
    termbase = project.termbase
    termbase.role = role_in(user, termbase)
    if not termbase.role:
        raise PermissionDenied(
            _("This project feeds a termbase of which you are not a member. Ask an owner of that termbase to add you.")
        )
    if termbase.role == Role.VIEWER:
        _require(termbase, needed)
        project.role = Role.VIEWER


def get_for_member(
    user: Any, objects: models.QuerySet[Subject], path: str, pk: int, needed: Role
) -> tuple[Subject, Project]:
    """An object, and the project that the lookup `path` leads to from it, with the user's `role` set.

    A non-member gets 404, and a member below the `needed` role gets 403.
    """
    membership = f"{path}__memberships" if path else "memberships"
    visible = objects.filter(**{f"{membership}__user": user}).annotate(user_role=models.F(f"{membership}__role"))
    if path:
        visible = visible.select_related(path)
    found: Any = get_object_or_404(visible, pk=pk)
    project = found
    for step in filter(None, path.split("__")):
        project = getattr(project, step)
    project.role = found.user_role
    _require(project, needed)
    limit_by_termbase(user, project, needed)
    return found, project


def get_with_owner(
    user: Any, objects: models.QuerySet[Subject], pk: int, needed: Role, is_setting: bool = False
) -> tuple[Subject, Project | Termbase]:
    """The same for a project, a termbase, or an object whose `owner` is either.

    What `is_setting` shows nothing of a project's termbase, and takes no role in that.
    """
    found: Any = get_object_or_404(objects, pk=pk)
    owner: Any = found if isinstance(found, Owner) else found.owner
    owner.role = role_in(user, owner)
    if not owner.role:
        get_object_or_404(objects.none())  # the very answer that a missing one gets
    _require(owner, needed)
    if isinstance(owner, Project) and not is_setting:
        limit_by_termbase(user, owner, needed)
    return found, owner


def project_for(request: HttpRequest, pk: int) -> Project:
    """The project, for any of its members. Others get 404."""
    return get_for_member(request.user, Project.objects.all(), "", pk, Role.VIEWER)[1]


def project_page(request: HttpRequest, owner: Owner, template: str, **context: Any) -> HttpResponse:
    """Renders a page of a project or termbase, which is also told what the user's role allows."""
    rights = {"may_review": allows(owner.role, Role.REVIEWER), "is_owner": allows(owner.role, Role.OWNER)}
    return render(request, template, {owner.kind: owner, "owner": owner, **rights, **context})


class _GuardedView(generics.GenericAPIView, Generic[Subject]):
    """A route whose `id` names an object of `queryset`. Reading takes the role `reader`, and changing `writer`."""

    reader = Role.VIEWER
    writer = Role.REVIEWER
    subject: Subject
    user: Any

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        self.user = request.user
        self.find(kwargs["id"], self.reader if request.method in permissions.SAFE_METHODS else self.writer)

    def find(self, pk: int, needed: Role) -> None:
        """Sets `subject`, or refuses the request."""
        raise NotImplementedError

    def listing(self, objects: Any, **context: Any) -> Response:
        """One page of the objects, through the view's serializer."""
        page = self.paginate_queryset(objects)
        return self.get_paginated_response(self.get_serializer_class()(page, many=True, context=context).data)


class MemberView(_GuardedView[Subject]):
    """For what always belongs to a project, to which the lookup `path` leads."""

    path = "project"
    project: Project

    def find(self, pk: int, needed: Role) -> None:
        self.subject, self.project = get_for_member(self.user, self.get_queryset(), self.path, pk, needed)


class ProjectView(MemberView[Project]):
    queryset = Project.objects.all()
    path = ""


class OwnerView(_GuardedView[Subject]):
    """For a project, a termbase, or what belongs to either. One view serves both if the URLs pass the `queryset`."""

    is_setting = False
    owner: Project | Termbase

    def find(self, pk: int, needed: Role) -> None:
        self.subject, self.owner = get_with_owner(self.user, self.get_queryset(), pk, needed, self.is_setting)
