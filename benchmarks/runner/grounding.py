"""Reading and grounding PDDL tasks, beside Fast Downward's translator."""

import json
import os
import statistics
import sys
import tempfile
from pathlib import Path

from measure import heading, median, row, shown
from suite import Task


def run(binary: Path, tasks: list[Task]) -> bool:
    heading("Task", "actlang", "Memory", "Fast Downward's translator", "Factor")
    are_right = True
    factors = []
    for task in tasks:
        with tempfile.TemporaryDirectory() as name:
            own = median([binary.resolve(), "check", task.domain, task.problem, "--json"], Path(name))
            peer = median([sys.executable, os.environ["FAST_DOWNWARD"], "--translate", task.domain, task.problem], Path(name))
        are_right &= json.loads(own.output)["outcome"] == "ok"
        factors.append(peer.seconds / own.seconds)
        row(task.name, shown(own.seconds), own.memory, shown(peer.seconds), f"{factors[-1]:.1f}")
    print(f"\nFactors: least {min(factors):.1f}, geometric mean {statistics.geometric_mean(factors):.1f}")
    return are_right
