"""What the jobs of a run have in common."""

from collections.abc import Callable

from bilexweb.jobs.kinds import Commit, JobKind, Payload, Queue, register
from bilexweb.jobs.models import Job
from bilexweb.runs.execution import lifecycle
from bilexweb.runs.inputs.stored import Inputs
from bilexweb.runs.models import Run
from extraction.messages import Message

RunHandler = Callable[[Run, Payload], Commit | None]


def run_kind(name: str) -> Callable[[RunHandler[Payload]], JobKind[Payload]]:
    """Like `job_kind`, for a handler that takes a run. The run fails with the job, and moves on after its round."""

    def decorate(handler: RunHandler[Payload]) -> JobKind[Payload]:
        def handle(job: Job, payload: Payload) -> Commit | None:
            run = Run.objects.select_related("project").get(pk=_run_id(job))
            if Inputs.of(run).has_old_format:  # an upgrade came in the middle of it
                return lambda: lifecycle.start_over(run)
            return handler(run, payload)

        return register(JobKind(name, handle, Queue.RUNS, on_failure=_fail_run, on_close=_advance))

    return decorate


def _run_id(job: Job) -> int:
    assert job.group_id is not None
    return job.group_id


def _fail_run(job: Job, message: Message) -> None:
    lifecycle.end(job.owning_project, _run_id(job), Run.Status.FAILED, message)


def _advance(job: Job) -> None:
    lifecycle.advance(job.owning_project)
