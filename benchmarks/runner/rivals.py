"""actlang beside stock clingo on the paper's encoding."""

import subprocess
import sys
import tempfile
from pathlib import Path

import tables
from measure import TIME_LIMIT, Run, heading, median, row, shown


def beside(run: Run, own: Run, is_right: bool) -> str:
    if run.timed_out:
        return f"over {TIME_LIMIT} s (over {TIME_LIMIT / own.seconds:,.0f}×)"
    return f"{shown(run.seconds)} ({run.seconds / own.seconds:,.1f}×)" if is_right else "failed"


def run(binary: Path, root: Path) -> bool:
    heading("Task", "Steps", "actlang", "Memory", "clingo", "clingo, given the length")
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
            cells = [given, given]
            if not is_exact:
                export("steps.lp", "--to", "asp", "--incremental")
                clingo = median([sys.executable, Path(__file__).with_name("lengths.py"), "steps.lp"], folder)
                cells[0] = beside(clingo, own, clingo.output == f"{length}\n")
        row(case.name, str(length), shown(own.seconds), own.memory, *cells)
    return are_right
