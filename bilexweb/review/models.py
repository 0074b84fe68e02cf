"""The reviewers' work. It holds its own words, and outlives any run, document or tagger."""

from typing import Any

from django.contrib.auth.models import User
from django.db import models
from django.utils.translation import gettext_lazy as _

from bilexweb.projects.models import Project


class Verdict(models.TextChoices):
    ACCEPTED = "accepted", _("Accepted")
    REJECTED = "rejected", _("Rejected")
    # About the source term alone, with an empty target.
    NOT_A_TERM = "not_a_term", _("Not a term")
    NO_EQUIVALENT = "no_equivalent", _("No equivalent")
    LATER = "later", _("Later")
    KEPT = "kept", _("Kept")  # it is a term, and gets an entry before it has a translation


PAIR_VERDICTS = (Verdict.ACCEPTED, Verdict.REJECTED)
ENTERING_VERDICTS = (Verdict.ACCEPTED, Verdict.KEPT)  # which put terms into the termbase


class Decision(models.Model):
    """Where a pair stands now. The verdict is empty once it is taken back."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="decisions", db_index=False)
    source = models.TextField()
    target = models.TextField(blank=True)
    source_key = models.TextField()  # squashed
    target_key = models.TextField(blank=True)
    verdict = models.CharField(max_length=15, choices=Verdict, blank=True)
    user = models.ForeignKey(User, models.PROTECT, db_index=False)
    time = models.DateTimeField()

    class Meta:
        ordering = ["time", "id"]
        constraints = [
            models.UniqueConstraint(fields=["project", "source_key", "target_key"], name="one_decision_a_pair")
        ]

    def to_json(self) -> dict[str, Any]:
        """The decision as the API gives it."""
        fields = {name: getattr(self, name) for name in ("source", "target", "time")}
        return fields | {"verdict": self.verdict or None, "user": self.user.username}


class Change(models.Model):
    """One step in a decision's history. Changes that were made together share a batch, and are undone together.

    A change that accepts a pair or keeps a term leaves its id as a claim on the lexicon's terms: see lexicon/pairs.py.
    """

    decision = models.ForeignKey(Decision, models.CASCADE, related_name="changes")
    batch = models.UUIDField(db_index=True)
    source = models.TextField()  # as spelled this time
    target = models.TextField(blank=True)
    before = models.CharField(max_length=15, choices=Verdict, blank=True)
    after = models.CharField(max_length=15, choices=Verdict, blank=True)
    undone = models.BooleanField(default=False)
    is_undo = models.BooleanField(default=False)
    removal = models.JSONField(null=True)  # what taking an accepted pair out did to the lexicon, for the undo
    user = models.ForeignKey(User, models.PROTECT, db_index=False)
    time = models.DateTimeField()

    class Meta:
        ordering = ["-id"]


class Comment(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="comments", db_index=False)
    source = models.TextField()
    source_key = models.TextField()
    text = models.TextField(max_length=5000)
    user = models.ForeignKey(User, models.PROTECT, db_index=False)
    time = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["id"]
        indexes = [models.Index(fields=["project", "source_key"], name="comments_by_term")]


class Presence(models.Model):
    """The term that a user's review page last had open, and when. Colleagues are shown the recent ones."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="presences", db_index=False)
    user = models.ForeignKey(User, models.CASCADE, related_name="presences", db_index=False)
    term = models.TextField(blank=True)
    time = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "user"], name="one_presence_a_user")]
