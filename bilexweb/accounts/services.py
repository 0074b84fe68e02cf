from axes.utils import reset as forget_failed_logins
from django.contrib.auth.models import User
from django.db import transaction
from django.dispatch import Signal
from rest_framework.authtoken.models import Token

from bilexweb.accounts.models import Link
from bilexweb.common.postgres import Lock, lock

first_user_registered = Signal()  # with `user`, in the transaction that saves them


def issue_link(user: User | None = None, is_first: bool = False) -> str:
    """The path of a new one-time link. An earlier link for the first account, or the same password, ends."""
    if is_first or user:
        Link.objects.filter(user=user, is_first=is_first).delete()
    return Link(user=user, is_first=is_first).issue()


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
