"""Child processes that are kept running, and that do not outlive us."""

import contextlib
import os
import signal
import subprocess
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from bilexweb.common.processes import die_with_parent
from extraction.messages import InputError

_RESTART_PAUSE = 2  # seconds


class Service:
    """A child process. `is_ready` tells whether it answers; one that answers before we start it is used as it is."""

    def __init__(
        self,
        name: str,
        command: Sequence[str | Path],
        stop_signal: signal.Signals,
        is_ready: Callable[[], bool] | None = None,
        log: Path | None = None,
        **options: Any,
    ) -> None:
        self.name, self.command, self.stop_signal = name, command, stop_signal
        self.is_ready, self.log, self.options = is_ready, log, options
        self.process: subprocess.Popen[bytes] | None = None
        self.started = -float(_RESTART_PAUSE)

    def keep_running(self) -> None:
        """Starts the process if it is not running, unless it was started a moment ago."""
        if self.process and self.process.poll() is None:
            return
        if time.monotonic() - self.started < _RESTART_PAUSE or (self.is_ready and self.is_ready()):
            return
        self._kill_group()
        with self.log.open("ab") if self.log else contextlib.nullcontext() as output:
            self.process = subprocess.Popen(
                self.command,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                start_new_session=True,  # Ctrl-C reaches us alone, and we stop things in order
                preexec_fn=lambda: die_with_parent(self.stop_signal),
                **self.options,
            )
        self.started = time.monotonic()

    def start(self, seconds: float = 90) -> None:
        """Waits until it answers. It tries for a while, since what a killed server left may still be shutting down."""
        deadline, failures = time.monotonic() + seconds, 0
        self.keep_running()
        while self.is_ready and not self.is_ready():
            previous = self.process
            time.sleep(0.05)
            self.keep_running()
            failures += self.process is not previous
            if time.monotonic() > deadline or failures > 8:
                lines = self.log.read_text(errors="replace").splitlines()[-2:] if self.log and self.log.exists() else []
                raise InputError("{service} did not start. {cause}", service=self.name, cause=" ".join(lines))

    def ask_to_stop(self) -> None:
        if self.process and self.process.poll() is None:
            self.process.send_signal(self.stop_signal)

    def stop(self, seconds: float = 60) -> None:
        """Asks the process to stop, and after `seconds` kills what is left of it and its children."""
        self.ask_to_stop()
        if self.process:
            with contextlib.suppress(subprocess.TimeoutExpired):
                self.process.wait(seconds)
            self._kill_group()

    def _kill_group(self) -> None:
        if self.process:
            with contextlib.suppress(ProcessLookupError, PermissionError):
                os.killpg(self.process.pid, signal.SIGKILL)
            self.process.wait()
            self.process = None
