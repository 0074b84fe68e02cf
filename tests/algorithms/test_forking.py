"""The command line's processes."""

import os
import signal
import time

import psutil
import pytest

from bilexweb.cli.forking import apart, in_background, in_processes
from extraction.messages import InputError
from tests.server import is_alive, until


def test_results_come_in_order_from_other_processes():
    offset = 10  # which only a fork can see
    results = list(in_processes(lambda number: (number + offset, os.getpid()), range(5)))
    assert [number for number, _ in results] == [10, 11, 12, 13, 14]
    assert os.getpid() not in {process for _, process in results}


def refuse(_=None):
    raise InputError("It is empty.", file="a.txt")


def die(_=None):
    os.kill(os.getpid(), signal.SIGKILL)


@pytest.mark.parametrize("run", [apart, lambda work: list(in_processes(work, range(2)))])
@pytest.mark.parametrize(("work", "message"), [(refuse, "a.txt: It is empty."), (die, "short of memory")])
def test_a_failure_reaches_the_command(run, work, message):
    with pytest.raises(InputError, match=message):
        run(work)


def test_leaving_stops_the_work_and_its_own_processes():
    before = set(psutil.Process().children(recursive=True))
    with in_background(lambda: apart(lambda: time.sleep(600))):
        started = until(lambda: len(new := set(psutil.Process().children(recursive=True)) - before) == 2 and new)
    until(lambda: not any(map(is_alive, started)), 30)
