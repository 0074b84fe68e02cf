from axes.utils import reset as forget_failed_logins
from django.contrib.auth import SESSION_KEY
from django.contrib.auth.forms import SetPasswordForm
from django.contrib.auth.models import User
from django.contrib.sessions.models import Session
from django.db import transaction
from django.dispatch import Signal
from django.utils import timezone
from rest_framework.authtoken.models import Token

from bilexweb.accounts.models import Link
from bilexweb.common.postgres import Lock, lock
from bilexweb.common.versions import check_version, version_of

first_user_registered = Signal()  # with `user`, in the transaction that saves them
user_disabled = Signal()  # with `user`, likewise


def issue_link(link: Link) -> str:
    """Saves a new link and returns its path. An earlier link for the first account, or the same password, ends."""
    if link.is_first or link.user:
        Link.objects.filter(user=link.user, is_first=link.is_first).delete()
    return link.issue()


def rights_version(user: User) -> int:
    """The version that a change to the user's rights is made on."""
    return version_of(user.is_active, user.is_superuser)


@transaction.atomic
def change_rights(user_id: int, changes: dict[str, bool], version: int | None = None) -> User:
    """Sets a user's `is_active` or `is_superuser`. The links that they could no longer make end for good."""
    user = User.objects.select_for_update(no_key=True).get(pk=user_id)
    check_version(version, rights_version(user))
    was_active = user.is_active
    was_administrator = _is_administrator(user)
    for name, value in changes.items():
        setattr(user, name, value)
    user.save(update_fields=list(changes))
    if was_administrator and not _is_administrator(user):
        Link.possibly_made_by(user).delete()
    if was_active != user.is_active:  # also on enabling, as earlier releases left a disabled user's logins in place
        _end_logins(user)
    if was_active and not user.is_active:
        Link.objects.filter(user=user).delete()
        user_disabled.send(User, user=user)
    return user


def _end_logins(user: User) -> None:
    """Deletes the user's API token and sessions. Only a session's content says whose it is."""
    Token.objects.filter(user=user).delete()
    sessions = Session.objects.filter(expire_date__gt=timezone.now()).iterator()
    own = [session.pk for session in sessions if session.get_decoded().get(SESSION_KEY) == str(user.pk)]
    Session.objects.filter(pk__in=own).delete()


def _is_administrator(user: User) -> bool:
    return user.is_active and user.is_superuser


@transaction.atomic
def register(user: User) -> User:
    """Saves a new user. The first is an administrator."""
    lock(Lock.ACCOUNTS)
    is_first = not User.objects.exists()
    user.is_superuser |= is_first
    user.save()
    if is_first:
        Link.objects.filter(is_first=True).delete()
        first_user_registered.send(User, user=user)
    return user


@transaction.atomic
def change_password(form: SetPasswordForm) -> User:
    """Saves a valid form's password. The user's API token and reset link end, and so does any lock on their logins."""
    user: User = form.save()  # Django ends their other sessions
    Token.objects.filter(user=user).delete()  # whoever knew the old password may have made it
    Link.objects.filter(user=user).delete()
    forget_failed_logins(username=user.username)
    return user


@transaction.atomic
def new_token(user: User) -> str:
    """A new API token, which replaces the user's old one."""
    lock(Lock.ACCOUNTS)
    Token.objects.filter(user=user).delete()
    return str(Token.objects.create(user=user).key)
