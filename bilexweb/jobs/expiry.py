"""Forgetting the jobs that nobody will ask about any more."""

from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from bilexweb.jobs.models import Job
from bilexweb.jobs.removal import release

_KEPT = timedelta(days=7)


@transaction.atomic
def delete_old_jobs() -> None:
    """Deletes the closed jobs that are a week old, with the files that they previewed."""
    old = Job.objects.filter(group_id=None, sent__lt=timezone.now() - _KEPT).exclude(status=Job.Status.PENDING)
    for job in old.filter(payload__preview=True):
        release(job.owner.pk, [job.payload["file"]])
    old.delete()
