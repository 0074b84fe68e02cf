from collections.abc import Iterable
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.dispatch import Signal

from bilexweb.common.postgres import Lock, lock
from bilexweb.projects.models import Invitation, Membership, Project, Role
from extraction.languages import get_language
from extraction.messages import InputError
from extraction.spelling import squash

project_deleted = Signal()  # with `project_id`, in the transaction that deletes it


@transaction.atomic
def create_project(owners: Iterable[User], **fields: Any) -> Project:
    project = Project(**fields)
    if project.source_language == project.target_language:
        raise InputError("Choose two different languages.")
    for code in project.languages:
        get_language(code).tagger_version()  # raises InputError if the tagger is not installed
    project.save()
    project.role = Role.OWNER
    Membership.objects.bulk_create(Membership(project=project, user=owner, role=Role.OWNER) for owner in owners)
    return project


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
def set_role(project: Project, user: User, role: str | None) -> None:
    """Adds the user to the project, or changes their role. None removes them, and their decisions stay."""
    lock(Lock.ACCOUNTS)
    if role != Role.OWNER and not project.memberships.filter(role=Role.OWNER).exclude(user=user).exists():
        raise InputError("A project needs an owner. Make someone else an owner first.")
    if role != Role.OWNER and project.memberships.filter(user=user, role=Role.OWNER).exists():
        Invitation.possibly_made_by(user).filter(project=project).delete()
    if role:
        project.memberships.update_or_create(user=user, defaults={"role": role})
    else:
        project.memberships.filter(user=user).delete()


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
