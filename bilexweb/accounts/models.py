import hashlib
import secrets
from datetime import timedelta
from typing import Self

from django.contrib.auth.models import User
from django.db import models
from django.urls import reverse
from django.utils import timezone

_LIFETIME = timedelta(days=7)


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()


class OneTimeLink(models.Model):
    """An address with a secret in it, which works once and for a week."""

    digest = models.CharField(max_length=64, unique=True)  # of the secret, which only the address holds
    expires = models.DateTimeField()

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
    def claim(cls, secret: str) -> Self | None:
        """The unexpired link with this secret, locked until the transaction ends."""
        live = cls._default_manager.filter(digest=_digest(secret), expires__gt=timezone.now())
        return live.select_for_update().first()


class Link(OneTimeLink):
    """With a user, it sets their password. Without, it makes an account."""

    is_first = models.BooleanField(default=False)
    user = models.ForeignKey(User, models.CASCADE, null=True)
