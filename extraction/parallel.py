"""The cores that this process may use, and its settings for long computations."""

import ctypes
import gc
import os
import platform

# M_TRIM_THRESHOLD, M_TOP_PAD and M_MMAP_THRESHOLD. Getting each block's pages anew costs more than filling them.
_KEEP_FREED_BLOCKS = {-1: 128 << 20, -2: 64 << 20, -3: 32 << 20}


def cores() -> int:
    """The number of processor cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def release_memory() -> None:
    """Gives the system back the memory that the last step used, if the corpus is large. Call it between steps."""
    from extraction import npz

    if npz.drop_pages():
        gc.collect()
        if platform.libc_ver()[0] == "glibc":
            ctypes.CDLL(None).malloc_trim(0)


def tune_process() -> None:
    """Sets the collector, the allocator and BLAS up for long computations. Call it before numpy is imported."""
    # An index is a million small objects that live long, and the collector would keep walking them.
    gc.set_threshold(100_000, 20, 20)
    if platform.libc_ver()[0] == "glibc":
        for setting, size in _KEEP_FREED_BLOCKS.items():
            ctypes.CDLL(None).mallopt(setting, size)
    # Work is already spread over cores, and BLAS threads would fight it.
    for variable in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
        os.environ.setdefault(variable, "1")
