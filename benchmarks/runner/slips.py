"""For how many seeded slips the reasons for no plan name the fluent or the line at fault."""

import json
import re
import tempfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path
from typing import Any

from measure import heading, once, row
from seeding import Kind, Slip, in_b, in_cplus, in_functional, in_pddl, without_comments

AIM = 0.8


@dataclass(frozen=True)
class Domain:
    language: str
    seeder: Callable[[str], Iterator[Slip]]
    # The first is the one to plan for.
    files: tuple[str, ...]
    # Whether the reasons were written without a look at the slips in it.
    is_held_out: bool = False
    options: tuple[str, ...] = ()


DOMAINS = [
    Domain("B", in_b, ("tests/fixtures/ferry/b.act",)),
    Domain("B", in_b, ("examples/b/blocks.act",)),
    Domain("B", in_b, ("examples/b/river.act",)),
    Domain("B", in_b, ("examples/b/barrels.act",)),
    Domain("B", in_b, ("examples/defaults/building.act",)),
    Domain("B", in_b, ("examples/b/hanoi.act",), is_held_out=True),
    Domain("B", in_b, ("examples/b/commute.act",), is_held_out=True),
    Domain("B", in_b, ("examples/defaults/airport.act",), is_held_out=True),
    Domain("AL", in_b, ("examples/al/courier.al",)),
    Domain("AL", in_b, ("examples/al/irrigation.al",), is_held_out=True),
    Domain("B^MV", in_b, ("tests/fixtures/ferry/bmv.act",)),
    Domain("B^MV", in_b, ("examples/bmv/barrels.act",)),
    Domain("B^MV", in_b, ("examples/bmv/rover.act",)),
    Domain("B^MV", in_b, ("examples/bmv/lift.act",), is_held_out=True),
    Domain("C+, BC, BC+", in_cplus, ("tests/fixtures/ferry/cplus.cp",)),
    Domain("C+, BC, BC+", in_cplus, ("examples/cplus/river.cp",), options=("--query", "cross")),
    Domain("C+, BC, BC+", in_cplus, ("examples/bc/raft.bcp",), options=("--max-length", "8")),
    Domain("C+, BC, BC+", in_cplus, ("examples/cplus/lift.cp",), is_held_out=True),
    Domain("C+, BC, BC+", in_cplus, ("examples/bc/pipes.bc",), is_held_out=True, options=("--max-length", "8")),
    Domain("Functional", in_functional, ("tests/fixtures/ferry/functional.act",)),
    Domain("Functional", in_functional, ("examples/functional/hanoi.act",)),
    Domain("Functional", in_functional, ("examples/functional/blocks.fal",), is_held_out=True),
    Domain("PDDL", in_pddl, ("examples/pddl/towers-sussman.pddl", "examples/pddl/towers.pddl")),
    Domain("PDDL", in_pddl, ("examples/pddl/grid-storm.pddl", "examples/pddl/grid.pddl")),
    Domain("PDDL", in_pddl, ("examples/pddl/delivery-village.pddl", "examples/pddl/delivery.pddl"), is_held_out=True),
]


class Outcome(Enum):
    ERROR = auto()
    PLAN = auto()
    UNDECIDED = auto()
    NO_PLAN = auto()


OUTCOMES = {
    "invalid-input": Outcome.ERROR,
    "plan": Outcome.PLAN,
    "unsolvable": Outcome.NO_PLAN,
    "none-within-bound": Outcome.NO_PLAN,
}


@dataclass
class Trial:
    domain: Domain
    # The name of the file with the slip.
    file: str
    slip: Slip
    outcome: Outcome
    reasons: list[dict[str, Any]]

    def findings(self) -> list[dict[str, Any]]:
        """A reason that only repeats the goal does not count, whatever fluents that has."""
        return [reason for reason in self.reasons if not re.match(r"the goals? |`[^`]*` is one of them", reason["message"])]

    def names_line(self) -> bool:
        lines = (reason["line"] for reason in self.findings() if Path(reason.get("file") or "").name == self.file)
        return any(line in self.slip.lines for line in lines)

    def names_fluent_or_line(self) -> bool:
        messages = (re.sub(r"after `[^`]*`|the goal `[^`]*`", "", reason["message"]) for reason in self.findings())
        quotes = " ".join(quote for message in messages for quote in re.findall("`([^`]*)`", message))
        return self.slip.name in re.findall(r"\w+(?:-\w+)*", quotes) or self.names_line()


def trials(binary: Path, root: Path, domain: Domain, options: Sequence[str] = ()) -> Iterator[Trial]:
    mark = ";" if domain.seeder is in_pddl else "%"
    texts = {Path(file).name: without_comments((root / file).read_text(), mark) for file in domain.files}
    for file, slip in ((file, slip) for file, text in texts.items() for slip in domain.seeder(text)):
        with tempfile.TemporaryDirectory() as folder:
            for name, text in (texts | {file: slip.text}).items():
                Path(folder, name).write_text(text)
            command = [binary.resolve(), "plan", *texts, *domain.options, *options, "--timeout", "10", "--json"]
            answer = json.loads(once(command, Path(folder)).output or '{"outcome": "none"}')
        yield Trial(domain, file, slip, OUTCOMES.get(answer["outcome"], Outcome.UNDECIDED), answer.get("reasons", []))


def summary(title: str, some: list[Trial], is_named: Callable[[Trial], bool] = Trial.names_fluent_or_line) -> None:
    counts = [len(some), *(sum(trial.outcome is outcome for trial in some) for outcome in Outcome)]
    planless = [trial for trial in some if trial.outcome is Outcome.NO_PLAN]
    named, reasons = sum(map(is_named, planless)), sum(len(trial.reasons) for trial in planless)
    share, average = (total / max(len(planless), 1) for total in (named, reasons))
    row(title, *map(str, counts), f"{named} ({share:.0%})" + ("" if share >= AIM else ", **missed**"), f"{average:.1f}")


def report(done: list[Trial]) -> None:
    heading("Slips", "Seeded", "Error from `check`", "Still a plan", "Undecided", "No plan", "Named", "Reasons")
    for kind in Kind:
        summary(kind.value, [trial for trial in done if trial.slip.kind is kind])
    summary("The same, by the line alone", [trial for trial in done if trial.slip.kind is Kind.CONDITION], Trial.names_line)
    for language in dict.fromkeys(trial.domain.language for trial in done):
        summary(language, [trial for trial in done if trial.domain.language == language])
    summary("Held-out domains", [trial for trial in done if trial.domain.is_held_out])
    summary("All", done)


def run(binary: Path, root: Path) -> bool:
    report([trial for domain in DOMAINS for trial in trials(binary, root, domain)])
    return True
