"""What a kind of job is. Each app declares its own with `job_kind`, in modules that its `ready` imports."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import Any, Generic, NamedTuple, TypedDict, TypeVar

from bilexweb.jobs.models import Job
from extraction.messages import Message

# A TypedDict. A pending job outlives an upgrade, so a key that is added later must be NotRequired.
Payload = TypeVar("Payload", bound=Mapping[str, object])
Result = dict[str, Any]
# A handler does the slow part of a job and returns this, which then runs in the transaction that marks it done.
Commit = Callable[[], Result | None]
Handler = Callable[[Job, Payload], Commit | None]


class NoPayload(TypedDict):
    pass


class Postponed(Exception):
    """Raised by a handler that would have to wait, or a commit that comes too late. The job comes back in seconds."""


class Queue(StrEnum):
    RUNS = "runs"
    QUICK = "quick"  # for what a user is waiting for, so that no run holds it up


class TimeLimit(NamedTuple):
    seconds: Callable[[], int]
    explain: Callable[[int], Message]  # the error of a job that took more than so many seconds


@dataclass(frozen=True)
class JobKind(Generic[Payload]):
    """The two callbacks run in the transaction that closes the job, under its owner's lock."""

    name: str  # stored with each job, so it must never change
    handler: Handler[Payload]
    queue: Queue
    time_limit: TimeLimit | None = None
    reads_upload: bool = False
    on_failure: Callable[[Job, Message], None] | None = None  # before the message is stored as the job's error
    on_close: Callable[[Job], None] | None = None  # once it is done or has failed


_kinds: dict[str, JobKind[Any]] = {}


def register(kind: JobKind[Payload]) -> JobKind[Payload]:
    if kind.name in _kinds:
        raise ValueError(f"Two kinds of job are named {kind.name}.")
    _kinds[kind.name] = kind
    return kind


def job_kind(name: str, queue: Queue) -> Callable[[Handler[Payload]], JobKind[Payload]]:
    """A decorator that turns a handler into a registered kind, with no time limit and no callbacks."""
    return lambda handler: register(JobKind(name, handler, queue))


def kind_named(name: str) -> JobKind[Any]:
    return _kinds[name]


def all_kinds() -> list[JobKind[Any]]:
    return list(_kinds.values())
