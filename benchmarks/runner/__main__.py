"""Runs the benchmarks and prints their results as Markdown tables. `scripts/benchmark` starts it."""

import argparse
from pathlib import Path

import competition
import diagrams
import editor
import grounding
import growth
import rivals
import slips
import suite
import tables

ROOT = Path(__file__).resolve().parents[2]


def main() -> int:
    groups = sorted(path.stem for path in (ROOT / "benchmarks").glob("*.tsv"))
    others = {"rivals": rivals.run, "editor": editor.run, "diagrams": diagrams.run, "growth": growth.run, "slips": slips.run}
    on_suite = {"competition": competition.run, "grounding": grounding.run}
    parser = argparse.ArgumentParser(prog="scripts/benchmark")
    parser.add_argument("binary", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("groups", nargs="*", help=f"any of {', '.join([*groups, *others])} (default: all)")
    parser.add_argument("--suite", type=Path, help=f"a list of PDDL tasks, for the further groups {', '.join(on_suite)}")
    arguments = parser.parse_args()
    known = [*groups, *others, *(on_suite if arguments.suite else [])]
    if unknown := set(arguments.groups) - set(known):
        name = unknown.pop()
        parser.error(f"the group {name} needs --suite" if name in on_suite else f"there is no group {name}")
    are_right = True
    for group in arguments.groups or known:
        print(f"\n### {group}\n", flush=True)
        if group in others:
            are_right &= others[group](arguments.binary, ROOT)
        elif group in on_suite:
            are_right &= on_suite[group](arguments.binary, suite.read(arguments.suite))
        else:
            are_right &= tables.run(arguments.binary, ROOT, group)
    return 0 if are_right else 1


raise SystemExit(main())
