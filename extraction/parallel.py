"""Using every core that this process may use."""

import ctypes
import gc
import os
import platform
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

_MOST_THREADS = 4  # each holds a block of scores
# M_TRIM_THRESHOLD, M_TOP_PAD and M_MMAP_THRESHOLD. Getting each block's pages anew costs more than filling them.
_KEEP_FREED_BLOCKS = {-1: 128 << 20, -2: 64 << 20, -3: 32 << 20}


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def in_threads(work: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
    """For work that is mostly inside numpy, scipy and rapidfuzz, which let other threads run."""
    with ThreadPoolExecutor(min(cores(), _MOST_THREADS)) as pool:
        return list(pool.map(work, items))


def tune_process() -> None:
    """Call before numpy is imported."""
    # An index is a million small objects that live long, and the collector would keep walking them.
    gc.set_threshold(100_000, 20, 20)
    if platform.libc_ver()[0] == "glibc":
        for setting, size in _KEEP_FREED_BLOCKS.items():
            ctypes.CDLL(None).mallopt(setting, size)
    # Work is already spread over cores, and BLAS threads would fight it.
    for variable in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
        os.environ.setdefault(variable, "1")
