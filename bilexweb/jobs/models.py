from django.db import models

from bilexweb.projects.models import Owned, Project


class Job(Owned):
    """A piece of work for a worker. This row is the truth about it; the broker only wakes workers."""

    class Status(models.TextChoices):
        PENDING = "pending"
        DONE = "done"
        FAILED = "failed"

    kind = models.CharField(max_length=30)  # the name of a JobKind
    # Set on the jobs that are parts of a larger piece of work. Their sender follows and deletes them, not a user.
    group_id = models.BigIntegerField(null=True, db_index=True)
    payload = models.JSONField(default=dict)
    status = models.CharField(max_length=10, choices=Status, default=Status.PENDING)
    attempts = models.IntegerField(default=0)
    started = models.BooleanField(default=False)  # since it was last sent
    sent = models.DateTimeField(auto_now_add=True)
    result = models.JSONField(default=dict)
    error = models.JSONField(null=True)  # a Message

    class Meta:
        ordering = ["id"]
        indexes = [
            models.Index(fields=["id"], condition=models.Q(status="pending"), name="pending_jobs"),
            models.Index(fields=["project"], condition=models.Q(payload__preview=True), name="previewing_jobs"),
        ]

    @property
    def owning_project(self) -> Project:
        """The job's project, for the kinds that always have one."""
        assert self.project is not None
        return self.project
