"""Ties a process's life to its parent's. Importable without Django."""

import ctypes
import signal
import sys

_SET_PARENT_DEATH_SIGNAL = 1


def die_with_parent(how: signal.Signals) -> None:
    """Has this process sent `how` when its parent ends, even if that is killed outright. Only Linux offers this."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_SET_PARENT_DEATH_SIGNAL, int(how))
