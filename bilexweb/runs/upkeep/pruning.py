"""Removing what old runs computed. A job does this whenever a run ends."""

from django.db.models import QuerySet

from bilexweb.jobs.kinds import Commit, NoPayload, Queue, job_kind
from bilexweb.jobs.models import Job
from bilexweb.jobs.removal import release
from bilexweb.projects.files import unneeded_among
from bilexweb.projects.models import Project
from bilexweb.projects.storage import ProjectStore, is_computed
from bilexweb.runs.models import Candidate, RankedTerm, Run
from bilexweb.runs.upkeep.files import files_of

_LOOKUPS = ("look_up", "read_term_list", "correct_term")  # the kinds of job that compute files outside a run
_WITH_RESULTS = 2  # the current run, and the one that a reviewer may still have open
_LISTED_UPDATES = 100  # the review page starts them by itself, so they would bury the runs


@job_kind("prune", Queue.RUNS)
def prune(job: Job, payload: NoPayload) -> Commit:
    project = job.owning_project
    orphans = _orphans(project) if _is_idle_after_success(project) else set()

    def commit() -> None:
        unused = _prune_runs(project)
        if _is_idle_after_success(project):  # still, now that no run can start
            unused |= orphans
        if unused:
            release(project.key, unused)

    return commit


def delete_results(runs: QuerySet[Run]) -> None:
    """Deletes the runs' terms, candidates and inputs. Their settings, figures and files stay."""
    Candidate.objects.filter(term__run__in=runs).delete()
    RankedTerm.objects.filter(run__in=runs).only("id").delete()
    runs.update(inputs={}, rounds=[], document_pairs=[], source_side=None, target_side=None)


def _prune_runs(project: Project) -> set[str]:
    """Empties the old runs, and returns the files that they held."""
    runs = Run.objects.filter(project=project)
    published = list(runs.published().values_list("id", flat=True)[:_WITH_RESULTS])
    kept = [*published, *runs.active().values_list("id", flat=True)]
    old = runs.exclude(pk__in=kept)
    delete_results(old.exclude(inputs={}))

    # What a failed run computed is what makes its retry quick, so its files go only after a success.
    superseded = old.filter(id__lt=max(published, default=0)).exclude(files=[])
    released = files_of(superseded)
    superseded.update(files=[])

    project.sides.exclude(name__in=files_of(runs.filter(pk__in=kept))).delete()
    old.filter(pk__in=runs.filter(kind=Run.Kind.UPDATE).values("id")[_LISTED_UPDATES:], files=[]).delete()
    return released


def _is_idle_after_success(project: Project) -> bool:
    """Whether the newest run is done, and no lookup is under way.

    A job stores a file before its commit names it, so only then is an unnamed file sure to be of no use.
    """
    newest_status = project.runs.order_by("-id").values_list("status", flat=True).first()
    lookups = project.jobs.filter(kind__in=_LOOKUPS, status=Job.Status.PENDING)
    return newest_status == Run.Status.DONE and not lookups.exists()


def _orphans(project: Project) -> set[str]:
    """The computed files that nothing names, such as those of an earlier format or tagger. They hold users' words."""
    computed = filter(is_computed, ProjectStore(project.pk).names())
    return unneeded_among(project.key, computed)
