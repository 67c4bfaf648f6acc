"""The commands listed in benchmarks/*.tsv, each with its expected answer and its aims."""

import json
import shlex
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from measure import Run, heading, median, row, shown


@dataclass
class Case:
    name: str
    arguments: list[str]
    expected: dict[str, Any]
    seconds: float
    megabytes: float

    def is_answered_by(self, run: Run) -> bool:
        return contains(json.loads(run.output or "null"), self.expected)


def contains(found: Any, wanted: Any) -> bool:
    if isinstance(wanted, dict):
        return isinstance(found, dict) and all(contains(found.get(key), value) for key, value in wanted.items())
    if isinstance(wanted, list):
        return isinstance(found, list) and len(found) >= len(wanted) and all(map(contains, found, wanted))
    return bool(found == wanted)


def read(root: Path, group: str) -> list[Case]:
    lines = (root / "benchmarks" / f"{group}.tsv").read_text().splitlines()
    rows = (line.split("\t") for line in lines if not line.startswith("#"))
    return [Case(name, shlex.split(words), json.loads(answer), float(s), float(mb)) for name, words, answer, s, mb in rows]


def run(binary: Path, root: Path, group: str) -> bool:
    heading("Task", "Time", "Memory", "Aim")
    are_right = True
    for case in read(root, group):
        result = median([binary, *case.arguments, "--json"], root)
        are_right &= (is_right := case.is_answered_by(result))
        is_met = result.seconds <= case.seconds and result.megabytes <= case.megabytes
        aim = shown(case.seconds) + ("" if is_met else ", **missed**")
        row(case.name, shown(result.seconds) if is_right else "**wrong answer**", result.memory, aim)
    return are_right
