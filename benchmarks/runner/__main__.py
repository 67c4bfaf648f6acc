"""Runs the benchmarks and prints their results as Markdown tables. `scripts/benchmark` starts it."""

import argparse
from pathlib import Path

import editor
import growth
import rivals
import tables

ROOT = Path(__file__).resolve().parents[2]


def main() -> int:
    groups = sorted(path.stem for path in (ROOT / "benchmarks").glob("*.tsv"))
    others = {"rivals": rivals.run, "editor": editor.run, "growth": growth.run}
    parser = argparse.ArgumentParser(prog="scripts/benchmark")
    parser.add_argument("binary", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("groups", nargs="*", help=f"any of {', '.join([*groups, *others])} (default: all)")
    arguments = parser.parse_args()
    if unknown := set(arguments.groups) - {*groups, *others}:
        parser.error(f"there is no group {unknown.pop()}")
    are_right = True
    for group in arguments.groups or [*groups, *others]:
        print(f"\n### {group}\n", flush=True)
        if group in others:
            are_right &= others[group](arguments.binary, ROOT)
        else:
            are_right &= tables.run(arguments.binary, ROOT, group)
    return 0 if are_right else 1


raise SystemExit(main())
