"""actlang beside stock clingo on the paper's encoding, and beside Fast Downward."""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import tables
from measure import TIME_LIMIT, Run, heading, median, row, shown

# The first that accepts a task is used; LM-cut takes no conditional effects.
SEARCHES = {"LM-cut": "astar(lmcut())", "h-max": "astar(hmax())", "blind": "astar(blind())"}


def beside(run: Run, own: Run, is_right: bool) -> str:
    if run.timed_out:
        return f"over {TIME_LIMIT} s (over {TIME_LIMIT / own.seconds:,.0f}×)"
    return f"{shown(run.seconds)} ({run.seconds / own.seconds:,.1f}×)" if is_right else "failed"


def run(binary: Path, root: Path) -> bool:
    heading("Task", "Steps", "actlang", "Memory", "clingo", "clingo, given the length", "Fast Downward")
    are_right = True
    for case in tables.read(root, "b"):
        own, length = median([binary, *case.arguments, "--json"], root), case.expected["length"]
        are_right &= case.is_answered_by(own)
        is_exact = "--length" in case.arguments
        inputs = case.arguments[1 : case.arguments.index("--length") if is_exact else None]
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)

            def export(file: str, *options: str) -> bool:
                with (folder / file).open("w") as output:
                    command = [binary, "translate", *inputs, *options]
                    return subprocess.run(command, cwd=root, stdout=output, stderr=subprocess.DEVNULL).returncode == 0

            export("task.lp", "--to", "asp", "--length", str(length))
            clingo = median([sys.executable, "-m", "clingo", "--quiet", "task.lp"], folder)
            given = beside(clingo, own, "\nSATISFIABLE" in clingo.output)
            cells = [given, given, "no PDDL"]
            if not is_exact:
                export("steps.lp", "--to", "asp", "--incremental")
                clingo = median([sys.executable, Path(__file__).with_name("lengths.py"), "steps.lp"], folder)
                cells[0] = beside(clingo, own, clingo.output == f"{length}\n")
            if not is_exact and all(export(f"{part}.pddl", "--to", "pddl", "--part", part) for part in ["domain", "problem"]):
                cells[2] = fast_downward(folder, own, length)
        row(case.name, str(length), shown(own.seconds), own.memory, *cells)
    return are_right


def fast_downward(folder: Path, own: Run, length: int) -> str:
    accepted = []
    for name, search in SEARCHES.items():
        result = median([sys.executable, os.environ["FAST_DOWNWARD"], "domain.pddl", "problem.pddl", "--search", search], folder)
        is_right = re.search(rf"Plan length: {length} step", result.output) is not None
        if is_right or result.timed_out:
            accepted.append((result.seconds, f"{beside(result, own, is_right)}, {name}"))
            if name == "LM-cut":
                break
    return min(accepted)[1] if accepted else "failed"
