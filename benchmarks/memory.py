"""Give `idle`, or `large FOLDER` with the English text files that `large_corpus` fetches."""

import shutil
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from pathlib import Path

import psutil

from benchmarks.common import heading, row
from benchmarks.speed import DICTIONARY, WIND, align
from tests.server import Server

IDLE_SECONDS = 60


def of_children(parent, measure):
    """The megabytes of each process under this one."""
    found = []
    for child in parent.children(recursive=True):
        with suppress(psutil.NoSuchProcess):
            found.append(measure(child) / 2**20)
    return found


def own_memory(process):
    """Without the pages of mapped files, which processes share and the system takes back when it needs them."""
    memory = process.memory_info()
    return memory.rss - memory.shared


def large(folder):
    heading("English side", "Words of both sides", "Seconds", "µs a word", "Peak own MB", "With mapped files")
    files = sorted(Path(folder).iterdir())
    with tempfile.TemporaryDirectory() as tenth, ThreadPoolExecutor(1) as pool:
        for file in files[::10]:
            shutil.copy(file, tenth)
        for label, english in (("wind", WIND / "en"), ("a tenth of large", Path(tenth)), ("large", Path(folder))):
            words = sum(len(path.read_text().split()) for side in (WIND / "fr", english) for path in side.iterdir())
            command, own = pool.submit(align, "--no-cache", "--target", english), 0
            while not command.done():
                own = max([own, *of_children(psutil.Process(), own_memory)])
                time.sleep(0.1)
            seconds, resident = command.result()
            row(label, f"{words:,}", *(f"{one:.0f}" for one in (seconds, 1e6 * seconds / words, own, resident)))


def idle():
    """All of `bilex serve`, Postgres and the broker included."""
    heading("Server", "PSS, MB")
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        server = Server(folder, {"BILEX_IDLE_SECONDS": str(IDLE_SECONDS)}).start()
        stack.callback(server.stop)
        server.wait_until_healthy()
        client = server.add_user("benchmark")

        def measure(label):
            row(label, f"{sum(of_children(psutil.Process(), lambda process: process.memory_full_info().pss)):.0f}")

        measure("Just started")
        project = client.project(WIND / "fr", WIND / "en", DICTIONARY)
        client.run(project)
        client.post(f"projects/{project}/lookups/", terms=["pale"])
        measure("After a run on wind, and a lookup")
        time.sleep(IDLE_SECONDS + 10)
        measure("Once the workers have been idle")


if __name__ == "__main__":
    {"large": large, "idle": idle}[sys.argv[1]](*sys.argv[2:])
