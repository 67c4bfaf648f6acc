"""Times whole processes."""

import contextlib
import os
import resource
import signal
import statistics
import subprocess
import tempfile
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

TIME_LIMIT = 20
REPEATS = 5
# A slower command is run once.
REPEATED_BELOW = 2.0


@dataclass
class Run:
    seconds: float
    # Of the largest one of its processes.
    megabytes: float
    output: str

    @property
    def memory(self) -> str:
        """A child starts as a copy of this program, so a smaller peak does not show."""
        floor = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000
        return f"{self.megabytes:.0f} MB" if self.megabytes > floor else f"≤ {floor:.0f} MB"

    @property
    def timed_out(self) -> bool:
        return self.seconds >= TIME_LIMIT


def once(command: Sequence[str | Path], folder: Path, time_limit: float = TIME_LIMIT) -> Run:
    with tempfile.TemporaryFile("w+") as output:
        start = time.perf_counter()
        process = subprocess.Popen(command, cwd=folder, stdout=output, stderr=subprocess.DEVNULL, start_new_session=True)

        def stop() -> None:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)

        timer = threading.Timer(time_limit, stop)
        timer.start()
        try:
            _, process.returncode, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - start
        finally:
            timer.cancel()
            stop()
        output.seek(0)
        return Run(seconds, usage.ru_maxrss / 1000, output.read())


def median(command: Sequence[str | Path], folder: Path) -> Run:
    runs = [once(command, folder)]
    if runs[0].seconds < REPEATED_BELOW:
        runs += [once(command, folder) for _ in range(REPEATS - 1)]
    return Run(statistics.median(run.seconds for run in runs), max(run.megabytes for run in runs), runs[0].output)


def shown(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def heading(*cells: str) -> None:
    row(*cells)
    print("|---" * len(cells) + "|")


def row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)
