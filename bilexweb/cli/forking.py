"""Spreading a command's work over processes.

On Linux they are forked, and so start with all that their parent has loaded. Elsewhere that is not safe, so they start
afresh and are sent their work. All work must therefore be picklable.
"""

import gc
import multiprocessing
import os
import signal
import sys
import threading
import traceback
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from functools import partial
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import Any, Generic, TypeVar

from bilexweb.common.processes import die_with_parent
from extraction.messages import InputError
from extraction.parallel import cores, release_memory, tune_process

State = TypeVar("State")
Item = TypeVar("Item")
Result = TypeVar("Result")

_state: Any = None  # in a child process


def _context() -> Any:
    """How processes start: as the program that runs the command has chosen, or else as suits the system."""
    chosen = multiprocessing.get_start_method(allow_none=True)
    return multiprocessing.get_context(chosen or ("fork" if sys.platform == "linux" else "spawn"))


def _start(state: object) -> None:
    global _state
    _state = state
    parent = multiprocessing.parent_process()
    assert parent
    if _context().get_start_method() == "fork":
        die_with_parent(signal.SIGKILL)
        if parent.pid != os.getppid():  # it died before that
            os._exit(1)
    else:
        tune_process()
        threading.Thread(target=_end_with, args=(parent,), daemon=True).start()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the command to handle
    gc.freeze()  # or the collector would make a copy of every page that it shares with the parent


def _end_with(parent: BaseProcess) -> None:
    parent.join()
    os._exit(1)


def _stopped() -> InputError:
    return InputError("One of the command's processes was stopped. The machine may be short of memory.")


def _call(step: Callable[[Any], Result]) -> Result:
    result = step(_state)
    release_memory()
    return result


class Workers(Generic[State]):
    """A context manager for one process a core. Each keeps its copy of `state` from one step to the next."""

    def __init__(self, state: State) -> None:
        self._pool = ProcessPoolExecutor(cores(), _context(), _start, (state,))

    def __enter__(self) -> "Workers[State]":
        return self

    def __exit__(self, *_: object) -> None:
        self._pool.shutdown(cancel_futures=True)

    def run(self, steps: Iterable[Callable[[State], Result]]) -> Iterator[Result]:
        """What each step gives for the state, in order. Steps and results are pickled."""
        try:
            yield from self._pool.map(_call, steps)
        except BrokenProcessPool as error:
            raise _stopped() from error


def in_processes(work: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[Result]:
    """As `map`. Where processes are forked, only the results are pickled."""
    calls = [partial(work, item) for item in items]
    if len(calls) < 2:
        yield from (call() for call in calls)
        return
    with Workers(calls) as workers:
        yield from workers.run(partial(_call_at, place) for place in range(len(calls)))


def _call_at(place: int, calls: list[partial[Result]]) -> Result:
    return calls[place]()


@contextmanager
def in_background(work: Callable[[], Result]) -> Iterator[Callable[[], Result]]:
    """Starts the work in a process, and gives a function that waits for its result. Leaving the block stops it."""
    ours, theirs = _context().Pipe(duplex=False)
    process = _context().Process(target=_answer, args=(work, theirs))
    process.start()
    theirs.close()

    def result() -> Result:
        try:
            error, value = ours.recv()
        except EOFError:
            raise _stopped() from None
        if error:
            raise error
        return value

    try:
        yield result
    finally:
        process.kill()
        process.join()


def apart(work: Callable[[], Result]) -> Result:
    """The work's result, from a process whose memory is then given back."""
    with in_background(work) as result:
        return result()


def _answer(work: Callable[[], object], pipe: Connection) -> None:
    _start(None)
    try:
        pipe.send((None, work()))
    except Exception as error:
        error.add_note(traceback.format_exc())  # a traceback is not pickled
        pipe.send((error, None))
