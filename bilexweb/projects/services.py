from collections.abc import Iterable
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.dispatch import Signal
from django.shortcuts import get_object_or_404

from bilexweb.common.postgres import Lock, lock
from bilexweb.common.versions import check_version
from bilexweb.projects.models import Invitation, Membership, Project, Role
from bilexweb.projects.permissions import allows
from extraction.languages import get_tagger
from extraction.messages import InputError
from extraction.spelling import squash

project_deleted = Signal()  # with `project_id`, in the transaction that deletes it


@transaction.atomic
def create_project(owners: Iterable[User], **fields: Any) -> Project:
    project = Project(**fields)
    if project.source_language == project.target_language:
        raise InputError("Choose two different languages.")
    for code in project.codes:
        get_tagger(code).check()
    project.save()
    project.role = Role.OWNER
    Membership.objects.bulk_create(Membership(project=project, user=owner, role=Role.OWNER) for owner in owners)
    return project


@transaction.atomic
def describe_project(project: Project, changes: dict[str, str], version: int | None) -> None:
    """Changes its name or description."""
    current = get_object_or_404(Project.objects.select_for_update(no_key=True), pk=project.pk)
    check_version(version, current.version)
    project.name = changes.get("name", current.name)
    project.description = changes.get("description", current.description)
    project.save(update_fields=["name", "description"])


@transaction.atomic
def delete_project(project: Project) -> None:
    lock(Lock.PROJECT, project.pk)
    lock(Lock.LEXICON, project.pk)
    project_id = project.pk
    project.delete()
    project_deleted.send(Project, project_id=project_id)


def adopt_ownerless_projects(user: User, **_: object) -> None:
    """Gives the first user the sample project, which may have been made before any account."""
    for project in Project.objects.filter(memberships=None):
        Membership.objects.create(project=project, user=user, role=Role.OWNER)


def end_invitations(user: User, **_: object) -> None:
    """Ends the invitations of a user whose account is disabled. Enabling it does not bring them back."""
    owned = Membership.objects.filter(user=user, role=Role.OWNER).values("project")
    Invitation.possibly_made_by(user).filter(project__in=owned).delete()


@transaction.atomic
def admit(project: Project, user: User, role: str) -> Membership:
    """The user's membership, made or raised so that it has at least this role. It is never lowered."""
    lock(Lock.ACCOUNTS)
    member, _ = project.memberships.get_or_create(user=user, defaults={"role": role})
    if not allows(member.role, Role(role)):
        member.role = role
        member.save()
    return member


@transaction.atomic
def set_role(member: Membership, role: str | None, version: int | None = None) -> Membership:
    """Changes a member's role. None removes them, and their decisions stay."""
    lock(Lock.ACCOUNTS)
    members = Membership.objects.filter(project=member.project_id)
    member = get_object_or_404(members, pk=member.pk)
    check_version(version, member.version)
    if member.role == Role.OWNER and role != Role.OWNER:
        if not members.filter(role=Role.OWNER).exclude(pk=member.pk).exists():
            raise InputError("A project needs an owner. Make someone else an owner first.")
        Invitation.possibly_made_by(member.user).filter(project=member.project_id).delete()
    if role:
        member.role = role
        member.save()
    else:
        member.delete()
    return member


@transaction.atomic
def change_list(project: Project, name: str, add: Iterable[str] = (), remove: Iterable[str] = ()) -> list[str]:
    """Edits `stop_list` or `requested_terms` without losing what a colleague added meanwhile."""
    current = Project.objects.select_for_update(no_key=True).values_list(name, flat=True).get(pk=project.pk)
    removed = set(map(squash, remove))
    by_key = {squash(term): term for term in [*current, *add]}
    terms = [term for key, term in by_key.items() if key and key not in removed]
    Project.objects.filter(pk=project.pk).update(**{name: terms})
    setattr(project, name, terms)
    return terms
