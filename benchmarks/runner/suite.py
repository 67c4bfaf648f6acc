"""A suite of PDDL tasks that the user brings, such as the files of the planning competitions."""

from dataclasses import dataclass
from pathlib import Path


@dataclass
class Task:
    # "best" asks for a proved optimum, and "any" for a first plan.
    mode: str
    domain: Path
    problem: Path

    @property
    def name(self) -> str:
        return f"{self.problem.parent.name} {self.problem.stem}"


def read(suite: Path) -> list[Task]:
    """Each line has the mode, the domain and the problem, with tabs between. Paths start at the suite's folder."""
    rows = (line.split("\t") for line in suite.read_text().splitlines() if line and not line.startswith("#"))
    return [Task(mode, suite.resolve().parent / domain, suite.resolve().parent / problem) for mode, domain, problem, *_ in rows]
