"""The command line with processes that start afresh, as they do on macOS."""

import subprocess
import sys

import psutil
import pytest

from tests.server import SAMPLES, is_alive, until
from tests.system.test_commands import SIDES, table

_COMMAND = """
import multiprocessing, sys
from bilexweb.cli.main import main
multiprocessing.set_start_method(sys.argv[1])
sys.exit(main(sys.argv[2:]))
"""
_WAITING = """
import functools, multiprocessing, time
from bilexweb.cli.forking import apart
multiprocessing.set_start_method("spawn")
apart(functools.partial(time.sleep, 600))
"""


def test_align_ranks_as_it_does_with_forked_processes(tmp_path):
    scores = {}
    for method in ("spawn", "fork"):
        options = ["--dictionary", SAMPLES / "dictionary.tsv", "--term-count", "20", "--data-dir", tmp_path / "data"]
        command = [sys.executable, "-c", _COMMAND, method, "align", *SIDES, *options, "--output", tmp_path / method]
        done = subprocess.run(command, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        scores[method] = {row["source"]: float(row["score"]) for row in table(tmp_path / method) if row["rank"] == "1"}
    assert len(scores["spawn"]) == 20
    assert scores["spawn"] == pytest.approx(scores["fork"], abs=0.02)


def test_a_spawned_process_ends_when_the_command_is_killed():
    command = psutil.Popen([sys.executable, "-c", _WAITING])
    try:
        (child,) = until(lambda: [one for one in command.children() if "spawn_main" in " ".join(one.cmdline())])
    finally:
        command.kill()
        command.wait()
    until(lambda: not is_alive(child), 120)
