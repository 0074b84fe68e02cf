"""Starting, advancing and ending runs. A project's runs go one at a time, each as a series of stages."""

from collections.abc import Iterable
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Count, Q
from django.utils import timezone

from bilexweb.config.postgres import Lock, lock
from bilexweb.jobs.models import Job
from bilexweb.jobs.queue import enqueue
from bilexweb.projects.models import Project
from bilexweb.runs import inputs
from bilexweb.runs.models import Run
from extraction.messages import InputError, Message

Status, Stage = Run.Status, Run.Stage
Step = tuple[str, dict[str, Any]]  # a job's kind and payload

# Roughly, the share of a first run that is over when each stage starts.
_STARTS_AT: dict[str, float] = {
    Stage.PLANNING: 0.0,
    Stage.TAGGING: 0.02,
    Stage.EXTRACTING: 0.45,
    Stage.SELECTING: 0.55,
    Stage.ENCODING: 0.58,
    Stage.LEARNING: 0.7,
    Stage.RANKING: 0.88,
    Stage.EVALUATING: 0.99,
    Stage.FINISHED: 1.0,
}


def start(project: Project, user: User | None, **fields: Any) -> Run:
    run = Run(project=project, user=user, **fields)
    if run.kind == Run.Kind.UPDATE:
        current = Run.objects.current(project)
        if current is None:
            raise InputError("There are no suggestions to update yet. Start a run first.")
        run.options, run.discourse = current.options, current.discourse
    elif not _is_reading(project):  # otherwise it is checked when its turn comes
        inputs.check(run, inputs.corpus_inputs(run) | inputs.user_inputs(project))
    with transaction.atomic():
        lock(Lock.RUNS, project.pk)
        run.save()
        advance(project)
    return Run.objects.light().get(pk=run.pk)


def retry(run: Run, user: User) -> Run:
    settings = {name: getattr(run, name) for name in ("kind", "options", "discourse", "reference", "label")}
    return start(run.project, user, **settings)


@transaction.atomic
def cancel(run: Run) -> None:
    lock(Lock.RUNS, run.project_id)
    end(run, Status.CANCELLED)
    advance(run.project)


def end(run: Run, status: Run.Status, error: Message | None = None) -> None:
    """Marking a run done is what publishes it: all its results appear at once."""
    outcome = (
        {"stage": Stage.FINISHED, "progress": 1} if status == Status.DONE else {"error": error and error.to_json()}
    )
    if Run.objects.filter(pk=run.pk).active().update(status=status, finished=timezone.now(), **outcome):
        run.jobs.all().delete()
        enqueue("prune", run.project, {})


def plan(run: Run, stage: Run.Stage, steps: Iterable[Step]) -> None:
    """Records the jobs of a later stage. Call it from a job's commit."""
    planned = Run.objects.values_list("inputs", flat=True).get(pk=run.pk)
    Run.objects.filter(pk=run.pk).update(inputs=planned | {f"steps:{stage}": list(steps)})


def advance(project: Project) -> None:
    """Moves the oldest unfinished run on, if its stage is over. The caller holds the project's RUNS lock."""
    run = project.runs.active().light().order_by("id").first()
    if run is None:
        return
    if run.stage == Stage.WAITING:
        if not _is_reading(project):
            _enter(run, Stage.PLANNING, [("plan", {})])
        return
    stages = list(_STARTS_AT)
    later = stages[stages.index(run.stage) + 1 :]
    jobs = run.jobs.aggregate(all=Count("id"), done=Count("id", filter=Q(status=Job.Status.DONE)))
    if jobs["done"] < jobs["all"]:
        begin, finish = _STARTS_AT[run.stage], _STARTS_AT[later[0]]
        Run.objects.filter(pk=run.pk).update(progress=begin + (finish - begin) * jobs["done"] / jobs["all"])
        return
    run.jobs.all().delete()
    for stage in later:
        if steps := run.inputs.get(f"steps:{stage}"):
            _enter(run, stage, steps)
            return
    end(run, Status.DONE)
    advance(project)


def _enter(run: Run, stage: str, steps: Iterable[Step]) -> None:
    status = Status.QUEUED if stage == Stage.PLANNING else Status.RUNNING
    Run.objects.filter(pk=run.pk).update(status=status, stage=stage, progress=_STARTS_AT[stage])
    for kind, payload in steps:
        enqueue(kind, run.project, payload, run)


def _is_reading(project: Project) -> bool:
    return project.jobs.filter(kind__in=Job.READING, status=Job.Status.PENDING).exists()
