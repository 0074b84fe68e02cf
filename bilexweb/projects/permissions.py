"""Who may do what. Every page and route that concerns a project gets its object from here."""

from typing import Any, Generic, TypeVar

from django.core.exceptions import PermissionDenied
from django.db import models
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from rest_framework import generics, permissions
from rest_framework.request import Request
from rest_framework.response import Response

from bilexweb.projects.models import Project, Role

Owned = TypeVar("Owned", bound=models.Model)


def allows(role: str, needed: Role) -> bool:
    return Role.values.index(role) >= Role.values.index(needed)


def get_for_member(
    user: Any, objects: models.QuerySet[Owned], path: str, pk: int, needed: Role
) -> tuple[Owned, Project]:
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
    if not allows(project.role, needed):
        raise PermissionDenied(_("Your role in this project does not allow this."))
    return found, project


def project_for(request: HttpRequest, pk: int) -> Project:
    """The project, for any of its members. Others get 404."""
    return get_for_member(request.user, Project.objects.all(), "", pk, Role.VIEWER)[1]


def project_page(request: HttpRequest, project: Project, template: str, **context: Any) -> HttpResponse:
    """Renders a page of the project, which is also told what the user's role allows."""
    rights = {"may_review": allows(project.role, Role.REVIEWER), "is_owner": allows(project.role, Role.OWNER)}
    return render(request, template, {"project": project, **rights, **context})


class MemberView(generics.GenericAPIView, Generic[Owned]):
    """A route whose `id` names an object of `queryset`. Reading takes the role `reader`, and changing `writer`."""

    path = "project"
    reader = Role.VIEWER
    writer = Role.REVIEWER
    subject: Owned
    project: Project
    user: Any

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        needed = self.reader if request.method in permissions.SAFE_METHODS else self.writer
        self.user = request.user
        self.subject, self.project = get_for_member(request.user, self.get_queryset(), self.path, kwargs["id"], needed)

    def listing(self, objects: Any, **context: Any) -> Response:
        """One page of the objects, through the view's serializer."""
        page = self.paginate_queryset(objects)
        return self.get_paginated_response(self.get_serializer_class()(page, many=True, context=context).data)


class ProjectView(MemberView[Project]):
    queryset = Project.objects.all()
    path = ""
