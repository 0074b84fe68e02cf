"""Starting, advancing and ending runs. A project's runs go one at a time, each as a series of rounds of jobs."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Count, Q, QuerySet
from django.db.models.functions import Greatest
from django.utils import timezone

from bilexweb.common.postgres import Lock, lock
from bilexweb.jobs.kinds import NoPayload, kind_named
from bilexweb.jobs.models import Job
from bilexweb.jobs.queue import enqueue
from bilexweb.jobs.removal import release
from bilexweb.jobs.uploads import pending_uploads
from bilexweb.projects.models import Project
from bilexweb.runs.inputs.gathering import gather
from bilexweb.runs.models import Candidate, RankedTerm, Run
from bilexweb.runs.upkeep.files import files_of
from bilexweb.runs.upkeep.pruning import delete_results, prune
from extraction.messages import InputError, Message
from extraction.pipeline.plan import Round, Step, step

Status, Stage = Run.Status, Run.Stage

PLAN = "plan"  # the kind of a run's first job, which schedules others
CATCH_UP = "catch_up"  # the kind of its last job, if users looked terms up meanwhile

# The stages in order. Roughly, the share of a first run that is over when each starts.
_STARTS_AT: dict[str, float] = {
    Stage.PLANNING: 0.0,
    Stage.TAGGING: 0.02,
    Stage.EXTRACTING: 0.25,
    Stage.PAIRING: 0.35,
    Stage.SELECTING: 0.57,
    Stage.ENCODING: 0.58,
    Stage.LEARNING: 0.59,
    Stage.ASKING: 0.7,
    Stage.RANKING: 0.75,
    Stage.EVALUATING: 0.98,
    Stage.CATCHING_UP: 0.99,
    Stage.FINISHED: 1.0,
}


def start(project: Project, user: User | None, **fields: Any) -> Run:
    """Queues a run with these fields. Raises InputError if it is already plain that it could not succeed."""
    run = Run(project=project, user=user, **fields)
    if run.kind == Run.Kind.UPDATE:
        current = Run.objects.current(project)
        if current is None:
            raise InputError("There are no suggestions to update yet. Start a run first.")
        run.options, run.discourse = current.options, current.discourse
    elif not pending_uploads(project.key).exists():
        gather(run)  # only as a check: the inputs are fixed when its turn comes
    with transaction.atomic():
        lock(Lock.PROJECT, project.pk)
        run.save()
        advance(project)
    return Run.objects.without_inputs().get(pk=run.pk)


def retry(run: Run, user: User) -> Run:
    """Starts a new run with this one's settings."""
    settings = {name: getattr(run, name) for name in ("kind", "options", "discourse", "reference", "label")}
    return start(run.project, user, **settings)


@transaction.atomic
def cancel(run: Run) -> None:
    lock(Lock.PROJECT, run.project_id)
    end(run.project, run.pk, Status.CANCELLED)
    advance(run.project)


@transaction.atomic
def delete(run: Run) -> None:
    """Deletes an evaluation, or a run that failed or was cancelled. Raises InputError for any other."""
    lock(Lock.PROJECT, run.project_id)
    row = Run.objects.filter(pk=run.pk)
    if row.active().exists():
        raise InputError("It is still under way. Cancel it first.")
    if row.published().exists():
        raise InputError("A finished run cannot be deleted. The next run replaces its results.")
    release(run.project.key, files_of(row))
    delete_results(row)
    row.delete()


def end(project: Project, run_id: int, status: Run.Status, error: Message | None = None) -> None:
    """Ends a run, if it is active. Marking it done is what publishes it: all its results appear at once."""
    outcome: dict[str, Any] = {"status": status, "finished": timezone.now()}
    if status == Status.DONE:
        outcome |= {"stage": Stage.FINISHED, "progress": 1}
    elif error:
        outcome["error"] = error.to_json()
    if Run.objects.filter(pk=run_id).active().update(**outcome):
        _jobs(run_id).delete()
        enqueue(prune, project, NoPayload())


def start_over(run: Run) -> None:
    """Drops what an active run has done, and has it planned again. Call it from a job's commit."""
    row = Run.objects.filter(pk=run.pk)
    _jobs(run.pk).delete()
    delete_results(row)
    row.update(status=Status.QUEUED, stage=Stage.WAITING, progress=0, figures={})


def rank_again(project: Project, **_: object) -> None:
    """Drops the project's candidates, and has them made again. The caller holds the project's lock.

    They quote the termbase that the project fed, whose members may not be those of the one that it feeds now.
    """
    for run in project.runs.active().without_inputs():
        start_over(run)
    Candidate.objects.filter(term__run__project=project).delete()
    RankedTerm.objects.filter(run__project=project).update(confidence=None)
    if Run.objects.current(project):
        start(project, None, kind=Run.Kind.UPDATE)
    else:
        advance(project)


def schedule(run: Run, *rounds: Round) -> None:
    """Adds rounds to the run's plan, each after the others of its stage. Call it from a job's commit.

    Each step becomes a job, of the kind that has the step's name, when the rounds before its own are done.
    """
    row = Run.objects.filter(pk=run.pk)
    planned = [*row.values_list("rounds", flat=True).get(), *(one for one in rounds if one.steps)]
    row.update(rounds=sorted(planned, key=lambda one: _STARTS_AT[one[0]]))


def ask_to_catch_up(project: Project) -> None:
    """Has the run that is under way, if any, take in the latest lookups before it ends. Hold the project's lock."""
    run = project.runs.active().exclude(stage=Stage.WAITING).exclude(kind=Run.Kind.EVALUATION).without_inputs().first()
    if run and all(stage != Stage.CATCHING_UP for stage, _ in run.rounds):
        schedule(run, Round(Stage.CATCHING_UP, [step(CATCH_UP)]))


def advance(project: Project, **_: object) -> None:
    """Moves the oldest unfinished run on, if its round is over. The caller holds the project's lock."""
    run = project.runs.active().without_inputs().order_by("id").first()
    if run is None:
        return
    if run.stage == Stage.WAITING:
        if not pending_uploads(project.key).exists():
            _enter(run, Stage.PLANNING, [step(PLAN)])
        return
    jobs = _jobs(run.pk).aggregate(all=Count("id"), done=Count("id", filter=Q(status=Job.Status.DONE)))
    if jobs["done"] < jobs["all"]:
        report_progress(run, jobs["done"] / jobs["all"])
        return
    _jobs(run.pk).delete()
    if run.rounds:
        (stage, steps), *later = run.rounds
        Run.objects.filter(pk=run.pk).update(rounds=later)
        _enter(run, stage, steps)
    else:
        end(project, run.pk, Status.DONE)
        advance(project)


def report_progress(run: Run, share: float) -> None:
    """Records that this share of the run's present round is done. Its progress never goes back."""
    begin = _STARTS_AT[run.stage]
    finish = min(start for start in _STARTS_AT.values() if start > begin)
    Run.objects.filter(pk=run.pk).update(progress=Greatest("progress", begin + (finish - begin) * share))


def lead_notes(run: Run, notes: Sequence[Message]) -> None:
    """Puts these before the run's other notes. Call it from a job's commit."""
    if notes:
        row = Run.objects.filter(pk=run.pk)
        row.update(notes=[note.to_json() for note in notes] + row.values_list("notes", flat=True).get())


def _jobs(run_id: int) -> QuerySet[Job]:
    """Those of the run's present round."""
    return Job.objects.filter(group_id=run_id)


def _enter(run: Run, stage: str, steps: Iterable[Step]) -> None:
    status = Status.QUEUED if stage == Stage.PLANNING else Status.RUNNING
    Run.objects.filter(pk=run.pk).update(status=status, stage=stage, progress=Greatest("progress", _STARTS_AT[stage]))
    for name, payload in steps:
        enqueue(kind_named(name), run.project, payload, group_id=run.pk)
