import hashlib
import secrets
from datetime import timedelta
from typing import Any

from axes.utils import reset as forget_failed_logins
from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone
from rest_framework.authtoken.models import Token

from bilexweb.accounts.models import Link
from bilexweb.config.postgres import Lock, lock
from bilexweb.projects.models import Membership, Project, Role

_LIFETIME = timedelta(days=7)


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()


def issue_link(**fields: Any) -> str:
    """The path of a new one-time link. An earlier link for the first account, or the same password, ends."""
    if fields.get("is_first") or fields.get("user"):
        Link.objects.filter(**fields).delete()
    secret = secrets.token_urlsafe(32)
    Link.objects.create(digest=_digest(secret), expires=timezone.now() + _LIFETIME, **fields)
    return reverse("welcome", args=[secret])


def live_links(secret: str) -> QuerySet[Link]:
    return Link.objects.filter(digest=_digest(secret), expires__gt=timezone.now())


@transaction.atomic
def register(user: User) -> User:
    """Saves a new user. The first is an administrator, and owns the sample project."""
    lock(Lock.ACCOUNTS)
    is_first = not User.objects.exists()
    user.is_superuser |= is_first
    user.save()
    if is_first:
        Link.objects.filter(is_first=True).delete()
        for project in Project.objects.filter(memberships=None):
            Membership.objects.create(project=project, user=user, role=Role.OWNER)
    return user


def redeem(link: Link, user: User) -> None:
    if link.project:
        Membership.objects.get_or_create(project=link.project, user=user, defaults={"role": link.role})
    if link.user:
        Token.objects.filter(user=user).delete()  # whoever knew the old password may have made it
        forget_failed_logins(username=user.username)
    link.delete()


@transaction.atomic
def new_token(user: User) -> str:
    lock(Lock.ACCOUNTS)
    Token.objects.filter(user=user).delete()
    return str(Token.objects.create(user=user).key)
