from axes.utils import reset as forget_failed_logins
from django.contrib.auth.models import User
from django.db import transaction
from django.dispatch import Signal
from rest_framework.authtoken.models import Token

from bilexweb.accounts.models import Link
from bilexweb.common.postgres import Lock, lock

first_user_registered = Signal()  # with `user`, in the transaction that saves them
user_disabled = Signal()  # with `user`, likewise


def issue_link(link: Link) -> str:
    """Saves a new link and returns its path. An earlier link for the first account, or the same password, ends."""
    if link.is_first or link.user:
        Link.objects.filter(user=link.user, is_first=link.is_first).delete()
    return link.issue()


@transaction.atomic
def change_rights(user_id: int, changes: dict[str, bool]) -> User:
    """Sets a user's `is_active` or `is_superuser`. The links that they could no longer make end for good."""
    user = User.objects.select_for_update(no_key=True).get(pk=user_id)
    was_active = user.is_active
    was_administrator = _is_administrator(user)
    for name, value in changes.items():
        setattr(user, name, value)
    user.save(update_fields=list(changes))
    if was_administrator and not _is_administrator(user):
        Link.possibly_made_by(user).delete()
    if was_active and not user.is_active:
        user_disabled.send(User, user=user)
    return user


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


def after_password_reset(user: User) -> None:
    """Revokes the user's API token, and lifts any lock on their logins."""
    Token.objects.filter(user=user).delete()  # whoever knew the old password may have made it
    forget_failed_logins(username=user.username)


@transaction.atomic
def new_token(user: User) -> str:
    """A new API token, which replaces the user's old one."""
    lock(Lock.ACCOUNTS)
    Token.objects.filter(user=user).delete()
    return str(Token.objects.create(user=user).key)
