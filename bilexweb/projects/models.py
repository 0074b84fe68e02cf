from dataclasses import dataclass
from typing import ClassVar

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


@dataclass(frozen=True)
class OwnerKey:
    """Names an owner, even one that is deleted."""

    kind: str  # "project" or "termbase", which are also the fields of `Owned`
    pk: int

    @property
    def lookup(self) -> dict[str, int]:
        """The keyword argument that finds or makes this owner's `Owned` rows."""
        return {f"{self.kind}_id": self.pk}

    def exists(self) -> bool:
        return any(model.objects.filter(pk=self.pk).exists() for model in OWNERS if model.kind == self.kind)


class Owner(models.Model):
    """A project or a termbase: what has members, jobs and stored files."""

    kind: ClassVar[str]

    name = models.CharField(max_length=200)
    description = models.TextField(blank=True, max_length=2000)
    created = models.DateTimeField(auto_now_add=True)

    role = ""  # of the user who asked; see permissions.py

    class Meta:
        abstract = True
        ordering = ["name", "id"]

    @property
    def key(self) -> OwnerKey:
        return OwnerKey(self.kind, self.pk)

    @property
    def version(self) -> int:
        """Of its name and description."""
        return version_of(self.name, self.description)

    def members(self) -> "models.QuerySet[Membership]":
        """The memberships that give a role here."""
        return Membership.objects.filter(**self.key.lookup)


class Termbase(Owner):
    """Entries in any number of languages, which any number of projects feed. The entries are in `lexicon`."""

    kind = "termbase"

    # These lead each entry's terms, and the first sorts the list. Any other language follows by its code.
    first_languages = ArrayField(models.CharField(max_length=8), default=list, blank=True)

    def members(self) -> "models.QuerySet[Membership]":
        """Its own memberships, and those of the project that it was made for."""
        made_for = Project.objects.filter(termbase=self, owns_termbase=True)
        return Membership.objects.filter(models.Q(termbase=self) | models.Q(project__in=made_for))


class Project(Owner):
    kind = "project"

    termbase = models.ForeignKey(Termbase, models.PROTECT, related_name="projects")
    owns_termbase = models.BooleanField(default=True)  # it was made for this project, whose members are its members
    source_language = models.CharField(max_length=8)
    target_language = models.CharField(max_length=8)  # empty if the project only lists source terms
    stop_list = ArrayField(models.TextField(), default=list, blank=True)
    requested_terms = ArrayField(models.TextField(), default=list, blank=True)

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


OWNERS: tuple[type[Project], type[Termbase]] = (Project, Termbase)


def all_owners() -> list[OwnerKey]:
    """The key of every project and every termbase."""
    return [OwnerKey(model.kind, pk) for model in OWNERS for pk in model.objects.values_list("id", flat=True)]


class Owned(models.Model):
    """A row that belongs to a project or to a termbase. Make one with `**owner.key.lookup`."""

    project = models.ForeignKey(Project, models.CASCADE, null=True, related_name="%(class)ss")
    termbase = models.ForeignKey(Termbase, models.CASCADE, null=True, related_name="%(class)ss")

    class Meta:
        abstract = True

    @property
    def owner(self) -> Project | Termbase:
        owner = self.project or self.termbase
        assert owner is not None
        return owner

    @property
    def owner_key(self) -> OwnerKey | None:
        """Its owner's key, without a query. None for a job of the installation as a whole."""
        if self.project_id:
            return OwnerKey(Project.kind, self.project_id)
        return OwnerKey(Termbase.kind, self.termbase_id) if self.termbase_id else None


class Membership(Owned):
    user = models.ForeignKey(User, models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=10, choices=Role)

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["project", "user"], name="one_role"),
            models.UniqueConstraint(fields=["termbase", "user"], name="one_role_in_a_termbase"),
        ]

    @property
    def version(self) -> int:
        return version_of(self.role)


class Invitation(OneTimeLink, Owned):
    """It makes whoever opens it a member, with a new account if they need one."""

    role = models.CharField(max_length=10, choices=Role)

    @classmethod
    def maker_has_the_right(cls) -> models.Q:
        termbase = models.OuterRef("termbase")
        here = models.Q(project=models.OuterRef("project")) | models.Q(termbase=termbase)
        here |= models.Q(project__termbase=termbase, project__owns_termbase=True)
        owners = Membership.objects.filter(here, role=Role.OWNER)
        return models.Q(models.Exists(owners.filter(user=models.OuterRef("maker"))))
