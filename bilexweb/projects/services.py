from collections.abc import Iterable
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Q
from django.dispatch import Signal
from django.shortcuts import get_object_or_404

from bilexweb.common.api import Conflict
from bilexweb.common.postgres import Lock, lock
from bilexweb.common.versions import check_version
from bilexweb.projects.models import Invitation, Membership, Owner, Project, Role, Termbase
from bilexweb.projects.permissions import allows
from extraction.languages import get_tagger
from extraction.messages import InputError
from extraction.spelling import squash

owner_deleted = Signal()  # with its `key`, in the transaction that deletes a project or a termbase
termbase_absorbed = Signal()  # with `old` and `new`, under the locks of both: the entries must move before `old` goes
termbase_left = Signal()  # with `project`, under its lock, when it has stopped feeding a shared termbase


@transaction.atomic
def create_project(owners: Iterable[User], termbase: Termbase | None = None, **fields: Any) -> Project:
    """A new project that feeds this termbase, or else one of its own. The caller checks the right to edit it."""
    project = Project(**fields)
    if project.source_language == project.target_language:
        raise InputError("Choose two different languages.")
    for code in project.codes:
        get_tagger(code).check()
    _feed(project, termbase)
    project.role = Role.OWNER
    Membership.objects.bulk_create(Membership(project=project, user=owner, role=Role.OWNER) for owner in owners)
    return project


@transaction.atomic
def create_termbase(user: User, **fields: Any) -> Termbase:
    """A new termbase that no project feeds, with the user as its owner."""
    termbase = Termbase.objects.create(**fields)
    termbase.role = Role.OWNER
    termbase.memberships.create(user=user, role=Role.OWNER)
    return termbase


def _feed(project: Project, termbase: Termbase | None) -> None:
    """Saves the project with this termbase, or with a new one of its own."""
    project.owns_termbase = termbase is None
    project.termbase = _locked(termbase) if termbase else Termbase.objects.create(name=project.name)
    languages = [*project.termbase.first_languages, *project.codes]
    project.termbase.first_languages = list(dict.fromkeys(languages))
    project.termbase.save(update_fields=["first_languages"])
    project.save(update_fields=["termbase", "owns_termbase"] if project.pk else None)


def set_target_language(project: Project, code: str) -> None:
    """Gives a project its first target language. The caller holds its lock."""
    get_tagger(code).check()
    project.target_language = code
    project.save(update_fields=["target_language"])
    termbase = _locked(project.termbase)
    termbase.first_languages = list(dict.fromkeys([*termbase.first_languages, code]))
    termbase.save(update_fields=["first_languages"])


def _locked(termbase: Termbase) -> Termbase:
    lock(Lock.LEXICON, termbase.pk)
    return get_object_or_404(Termbase, pk=termbase.pk)


def lock_termbase(project: Project) -> None:
    """Takes the LEXICON lock, which guards a termbase's entries and the decisions of all the projects that feed it."""
    lock(Lock.LEXICON, project.termbase_id)
    termbase = Termbase.objects.filter(pk=project.termbase_id, projects=project).first()
    if termbase is None:
        raise Conflict("This project has just been deleted or given another termbase. Reload the page.")
    project.termbase = termbase


def has_private_termbase(project: Project) -> bool:
    """Whether its termbase was made for it, and has no other project, member or invitation."""
    termbase = project.termbase
    others = (termbase.projects.exclude(pk=project.pk), termbase.memberships, termbase.invitations)
    return project.owns_termbase and not any(rows.exists() for rows in others)


def _hand_over_members(project: Project) -> None:
    """Before a project leaves the shared termbase that was made for it, its members become the termbase's own."""
    if project.owns_termbase:
        for member in project.memberships.select_related("user"):
            admit(project.termbase, member.user, member.role)


@transaction.atomic
def change_termbase(project: Project, termbase: Termbase | None) -> None:
    """Has the project feed this termbase, or one of its own. The caller checks the right to edit both.

    The entries of a private termbase move along, with their history. Those of a shared one stay in it.
    """
    if project.owns_termbase if termbase is None else termbase.pk == project.termbase_id:
        return
    lock(Lock.PROJECT, project.pk)
    lock(Lock.TERMBASE, project.termbase_id)
    # In one order, or two projects that swap termbases would wait for each other.
    for number in sorted({project.termbase_id, termbase.pk if termbase else project.termbase_id}):
        lock(Lock.LEXICON, number)
    lock_termbase(project)
    old, is_private = project.termbase, has_private_termbase(project)
    if not is_private:
        _hand_over_members(project)
    _feed(project, termbase)
    if is_private:
        termbase_absorbed.send(Termbase, old=old, new=project.termbase)
        _delete(old)
    else:
        termbase_left.send(Project, project=project)


@transaction.atomic
def describe(owner: Owner, changes: dict[str, str], version: int | None) -> None:
    """Changes its name or description. A termbase that is named after its project keeps in step with it."""
    current = get_object_or_404(type(owner)._default_manager.select_for_update(no_key=True), pk=owner.pk)
    check_version(version, current.version)
    owner.name = changes.get("name", current.name)
    owner.description = changes.get("description", current.description)
    owner.save(update_fields=["name", "description"])
    if isinstance(owner, Project) and owner.owns_termbase:
        Termbase.objects.filter(pk=owner.termbase_id, name=current.name).update(name=owner.name)


@transaction.atomic
def delete_project(project: Project) -> None:
    """Deletes it, and its termbase if that is private. A shared one stays whole, and keeps its members."""
    lock(Lock.PROJECT, project.pk)
    lock(Lock.TERMBASE, project.termbase_id)
    lock_termbase(project)
    termbase, is_private = project.termbase, has_private_termbase(project)
    if not is_private:
        _hand_over_members(project)
    _delete(project)
    if is_private:
        _delete(termbase)


@transaction.atomic
def delete_termbase(termbase: Termbase) -> None:
    lock(Lock.TERMBASE, termbase.pk)
    if _locked(termbase).projects.exists():
        raise Conflict("A project still feeds this termbase. Delete the project or give it another termbase first.")
    _delete(termbase)


def _delete(owner: Owner) -> None:
    key = owner.key
    owner.delete()
    owner_deleted.send(type(owner), key=key)


def adopt_ownerless_projects(user: User, **_: object) -> None:
    """Gives the first user the sample project, which may have been made before any account."""
    for project in Project.objects.filter(memberships=None):
        Membership.objects.create(project=project, user=user, role=Role.OWNER)


def end_invitations(user: User, **_: object) -> None:
    """Ends the invitations of a user whose account is disabled. Enabling it does not bring them back."""
    owned = Membership.objects.filter(user=user, role=Role.OWNER).values("project")
    Invitation.possibly_made_by(user).filter(Q(project__in=owned) | Q(maker=user)).delete()


@transaction.atomic
def admit(owner: Owner, user: User, role: str) -> Membership:
    """The user's membership, made or raised so that it has at least this role. It is never lowered."""
    lock(Lock.ACCOUNTS)
    member, _ = Membership.objects.get_or_create(**owner.key.lookup, user=user, defaults={"role": role})
    if not allows(member.role, Role(role)):
        member.role = role
        member.save()
    return member


@transaction.atomic
def set_role(member: Membership, role: str | None, version: int | None = None) -> Membership:
    """Changes a member's role. None removes them, and their decisions stay."""
    lock(Lock.ACCOUNTS)
    owner = member.owner
    members = owner.members()
    member = get_object_or_404(members, pk=member.pk)
    check_version(version, member.version)
    if member.role == Role.OWNER and role != Role.OWNER:
        if not members.filter(role=Role.OWNER).exclude(pk=member.pk).exists():
            if isinstance(owner, Project):
                raise InputError("A project needs an owner. Make someone else an owner first.")
            raise InputError("A termbase needs an owner. Make someone else an owner first.")
        Invitation.possibly_made_by(member.user).filter(**owner.key.lookup).delete()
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
