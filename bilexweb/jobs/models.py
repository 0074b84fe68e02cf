from django.db import models

from bilexweb.projects.models import Project


class Job(models.Model):
    """A piece of work for a worker. This row is the truth about it; the broker only wakes workers."""

    READING = ("read_documents", "read_resource", "read_term_list", "import_lexicon")
    QUICK = (*READING, "look_up", "remove")  # on a queue of their own, so that no run holds them up

    class Status(models.TextChoices):
        PENDING = "pending"
        DONE = "done"
        FAILED = "failed"

    kind = models.CharField(max_length=30)
    project = models.ForeignKey(Project, models.CASCADE, null=True, related_name="jobs")
    run = models.ForeignKey("runs.Run", models.CASCADE, null=True, related_name="jobs")
    payload = models.JSONField(default=dict)
    status = models.CharField(max_length=10, choices=Status, default=Status.PENDING)
    attempts = models.IntegerField(default=0)
    started = models.BooleanField(default=False)  # since it was last sent
    sent = models.DateTimeField(auto_now_add=True)
    result = models.JSONField(default=dict)
    error = models.JSONField(null=True)  # a Message

    class Meta:
        ordering = ["id"]
        indexes = [models.Index(fields=["id"], condition=models.Q(status="pending"), name="pending_jobs")]

    @property
    def queue(self) -> str:
        return "quick" if self.kind in self.QUICK else "runs"

    @property
    def owner(self) -> Project:
        """For the kinds that always have a project."""
        assert self.project is not None
        return self.project
