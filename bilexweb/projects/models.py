from django.contrib.auth.models import User
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.utils.translation import gettext_lazy as _

from bilexweb.accounts.models import OneTimeLink
from bilexweb.common.versions import version_of
from extraction.languages.pair import LanguagePair
from extraction.messages import InputError


class Role(models.TextChoices):
    """Each may do all that the ones before it may."""

    VIEWER = "viewer", _("Viewer")
    REVIEWER = "reviewer", _("Reviewer")
    OWNER = "owner", _("Owner")


class Project(models.Model):
    name = models.CharField(max_length=200)
    description = models.TextField(blank=True, max_length=2000)
    source_language = models.CharField(max_length=8)
    target_language = models.CharField(max_length=8)  # empty if the project only lists source terms
    stop_list = ArrayField(models.TextField(), default=list, blank=True)
    requested_terms = ArrayField(models.TextField(), default=list, blank=True)
    created = models.DateTimeField(auto_now_add=True)

    role = ""  # of the user who asked; see permissions.py

    class Meta:
        ordering = ["name", "id"]

    @property
    def languages(self) -> LanguagePair:
        return LanguagePair(self.source_language, self.target_language)

    @property
    def codes(self) -> list[str]:
        """The source language, and the target language if there is one."""
        return list(filter(None, self.languages))

    def check_target_language(self) -> None:
        """Raises InputError if the project has none."""
        if not self.target_language:
            raise InputError("This needs a target language. Add one in the project’s settings.")

    @property
    def version(self) -> int:
        """Of what an owner can change: its name and description."""
        return version_of(self.name, self.description)


class Membership(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="memberships")
    user = models.ForeignKey(User, models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=10, choices=Role)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["project", "user"], name="one_role")]

    @property
    def version(self) -> int:
        return version_of(self.role)


class Invitation(OneTimeLink):
    """It makes whoever opens it a member, with a new account if they need one."""

    project = models.ForeignKey(Project, models.CASCADE)
    role = models.CharField(max_length=10, choices=Role)

    @classmethod
    def maker_has_the_right(cls) -> models.Q:
        owners = Membership.objects.filter(project=models.OuterRef("project"), role=Role.OWNER)
        return models.Q(models.Exists(owners.filter(user=models.OuterRef("maker"))))
