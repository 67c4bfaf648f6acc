"""actlang beside Fast Downward, SymK and LAMA, on a suite of PDDL tasks."""

import importlib.util
import json
import re
import statistics
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from measure import heading, once, row, shown
from suite import Task

TIME_LIMIT = 10


@dataclass
class Peer:
    name: str
    package: str
    before: list[str]
    after: list[str]


@dataclass
class Result:
    cost: int
    seconds: float


PEERS = {
    "best": [
        Peer("Fast Downward, LM-cut", "up_fast_downward", [], ["--search", "astar(lmcut())"]),
        Peer("SymK", "up_symk", [], ["--search", "sym_bd()"]),
    ],
    "any": [Peer("LAMA, first plan", "up_fast_downward", ["--alias", "lama-first"], [])],
}


def of_peer(peer: Peer, task: Task) -> Result | None:
    package = importlib.util.find_spec(peer.package)
    assert package and package.origin, f"scripts/benchmark installs {peer.package}"
    script = next(Path(package.origin).parent.glob("*/fast-downward.py"))
    with tempfile.TemporaryDirectory() as folder:
        run = once([sys.executable, script, *peer.before, task.domain, task.problem, *peer.after], Path(folder), TIME_LIMIT)
    cost = re.search(r"Plan cost: (\d+)", run.output)
    return Result(int(cost[1]), run.seconds) if cost else None


def of_actlang(binary: Path, task: Task) -> Result | None:
    options = ["--json", "--timeout", str(TIME_LIMIT), *(["--any"] if task.mode == "any" else [])]
    run = once([binary.resolve(), "plan", task.domain, task.problem, *options], task.problem.parent)
    answer = json.loads(run.output)
    is_proved = answer.get("cheapest" if "cost" in answer else "shortest")
    is_solved = answer["outcome"] == "plan" and (is_proved or task.mode == "any")
    return Result(answer.get("cost", answer["length"]), run.seconds) if is_solved else None


def run(binary: Path, tasks: list[Task]) -> bool:
    are_right = True
    for mode, peers in PEERS.items():
        heading("Task", "Cost", "actlang", *(peer.name for peer in peers))
        solved, solved_by_peers, factors = 0, 0, []
        for task in (task for task in tasks if task.mode == mode):
            own, theirs = of_actlang(binary, task), [of_peer(peer, task) for peer in peers]
            best = min(filter(None, theirs), key=lambda result: result.seconds, default=None)
            solved += own is not None
            solved_by_peers += best is not None
            cost = " / ".join(dict.fromkeys(str(result.cost) for result in [own, best] if result))
            if own and best:
                factors.append(best.seconds / own.seconds)
                are_right &= mode == "any" or own.cost == best.cost
            row(task.name, cost, *(shown(result.seconds) if result else "–" for result in [own, *theirs]))
        mean = f"{statistics.geometric_mean(factors):.1f}" if factors else "none"
        print(f"\n{mode}: actlang solves {solved}, the others together {solved_by_peers}. Mean factor: {mean}\n")
    return are_right
