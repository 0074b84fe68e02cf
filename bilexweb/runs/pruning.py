"""Removing what old runs computed."""

from typing import Any

from bilexweb.jobs.models import Job
from bilexweb.jobs.queue import Commit
from bilexweb.projects.files import release
from bilexweb.runs.models import Candidate, Run, Term

_WITH_RESULTS = 2  # the current run, and the one that a reviewer may still have open
_LISTED = 100


def prune(job: Job) -> Commit:
    project = job.owner
    runs = Run.objects.filter(project=project)

    def commit() -> dict[str, Any]:
        kept = [
            *runs.published().values_list("id", flat=True)[:_WITH_RESULTS],
            *runs.active().values_list("id", flat=True),
        ]
        old = runs.exclude(pk__in=kept).exclude(inputs={})
        Candidate.objects.filter(term__run__in=old).delete()
        Term.objects.filter(run__in=old).only("id").delete()
        # What a failed run computed is what makes its retry quick, so its files go only after a success.
        latest = max(kept[:1], default=0)
        spent = runs.exclude(pk__in=kept).filter(id__lt=latest).exclude(files=[])
        if names := {name for files in spent.values_list("files", flat=True) for name in files}:
            release(project.pk, names)
        spent.update(files=[])
        old.update(inputs={}, source_side=None, target_side=None)
        needed = {name for files in runs.filter(pk__in=kept).values_list("files", flat=True) for name in files}
        project.sides.exclude(name__in=needed).delete()
        runs.filter(pk__in=runs.values("id")[_LISTED:], files=[]).exclude(pk__in=kept).delete()
        return {}

    return commit
