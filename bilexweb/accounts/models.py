import hashlib
import secrets
from datetime import timedelta
from typing import Self

from django.contrib.auth.models import User
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone

_LIFETIME = timedelta(days=7)


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()


class OneTimeLink(models.Model):
    """An address with a secret in it. It works once, for a week, and while its maker has the right to make it."""

    digest = models.CharField(max_length=64, unique=True)  # of the secret, which only the address holds
    expires = models.DateTimeField()
    # None for the first account's link, and for the links of release 1.0.0, which did not record it.
    maker = models.ForeignKey(User, models.CASCADE, null=True, related_name="+")

    class Meta:
        abstract = True

    def issue(self) -> str:
        """Saves the link with a new secret, and returns its path."""
        secret = secrets.token_urlsafe(32)
        self.digest = _digest(secret)
        self.expires = timezone.now() + _LIFETIME
        self.save()
        return reverse("welcome", args=[secret])

    @classmethod
    def maker_has_the_right(cls) -> Q:
        """The condition that a link's maker could make it today, if their account is enabled."""
        raise NotImplementedError

    @classmethod
    def working(cls) -> models.QuerySet[Self]:
        """The links that can be used now, newest first."""
        is_backed = Q(maker=None) | (Q(maker__is_active=True) & cls.maker_has_the_right())
        unexpired = cls._default_manager.filter(expires__gt=timezone.now())
        return unexpired.filter(is_backed).select_related("maker").order_by("-id")

    @classmethod
    def claim(cls, secret: str) -> Self | None:
        """The working link with this secret, locked until the transaction ends."""
        return cls.working().filter(digest=_digest(secret)).select_for_update(of=["self"]).first()

    @classmethod
    def possibly_made_by(cls, user: User) -> models.QuerySet[Self]:
        """The user's links, and those whose maker is unknown."""
        return cls._default_manager.filter(Q(maker=user) | Q(maker=None))


class Link(OneTimeLink):
    """With a user, it sets their password. Without, it makes an account."""

    is_first = models.BooleanField(default=False)
    user = models.ForeignKey(User, models.CASCADE, null=True)

    @classmethod
    def maker_has_the_right(cls) -> Q:
        return Q(maker__is_superuser=True)
