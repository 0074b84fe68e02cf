"""A project's use of the connected language model."""

from django.contrib.auth.models import User
from django.contrib.postgres.fields import ArrayField
from django.db import models

from bilexweb.projects.models import Project
from extraction.suggestions.prompts import LONGEST_SUBJECT


class Consent(models.Model):
    """An owner's leave to send the project's terms to one host. It is no leave for any other."""

    project = models.OneToOneField(Project, models.CASCADE, related_name="model_consent")
    host = models.TextField()  # as the owner was shown it
    subject = models.CharField(max_length=LONGEST_SUBJECT, blank=True)
    sends_context = models.BooleanField()  # a sentence for each term, and its best candidates
    user = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    given = models.DateTimeField(auto_now=True)


class Answer(models.Model):
    """What a model said of a term. It was paid for, so it outlives runs and documents."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="model_answers", db_index=False)
    model = models.TextField()
    term = models.TextField()
    translations = ArrayField(models.TextField())  # best first; empty if it had none
    shown = ArrayField(models.TextField())  # the candidates that it saw

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "model", "term"], name="one_answer_a_term")]
