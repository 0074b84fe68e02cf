from django.contrib.auth.models import User
from django.db import models

from bilexweb.projects.models import Project, Role


class Link(models.Model):
    """A one-time link. With a user it sets their password; without, it makes an account or joins a project."""

    digest = models.CharField(max_length=64, unique=True)  # of the secret, which only the link itself holds
    expires = models.DateTimeField()
    is_first = models.BooleanField(default=False)
    user = models.ForeignKey(User, models.CASCADE, null=True)
    project = models.ForeignKey(Project, models.CASCADE, null=True)
    role = models.CharField(max_length=10, choices=Role, blank=True)
