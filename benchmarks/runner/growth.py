"""How the time and memory of `check` grow with each kind of size."""

import json
import tempfile
from collections.abc import Callable
from pathlib import Path

from editor import domain
from measure import heading, median, row, shown

Files = dict[str, str]


def ground_laws(count: int) -> Files:
    return {
        "main.act": f"cell(N) :- between(1, {count // 1000}, N).\nspot(N) :- between(1, 1000, N).\n"
        "fluent(at(N)) :- spot(N).\naction(go(N)) :- cell(N).\nexecutable(A, []) :- action(A).\n"
        "causes(go(N), at(M), [neg(at(M))]) :- cell(N), spot(M).\n"
    }


def includes(count: int) -> Files:
    files = {f"part{n}.act": f"action(a{n}).\nexecutable(a{n}, []).\n" * 20 for n in range(count)}
    return {"main.act": "".join(f":- include(part{n}).\n" for n in range(count)), **files}


def nesting(depth: int) -> Files:
    return {"main.act": "".join(f"deep({n}, {'f(' * depth}x{')' * depth}).\n" for n in range(100))}


KINDS: list[tuple[str, int, Callable[[int], Files]]] = [
    ("lines", 8_000, lambda lines: {"main.act": domain(lines // 8)}),
    ("ground laws", 100_000, ground_laws),
    ("included files", 90, includes),
    ("levels of nesting", 400, nesting),
]


def run(binary: Path, _: Path) -> bool:
    heading("Size", "Time", "Memory", "Ten times the size", "Memory")
    are_right = True
    for name, size, make in KINDS:
        cells = []
        for files in [make(size), make(10 * size)]:
            with tempfile.TemporaryDirectory() as folder:
                for file, text in files.items():
                    Path(folder, file).write_text(text)
                result = median([binary, "check", "main.act", "--json"], Path(folder))
            are_right &= json.loads(result.output)["outcome"] == "ok"
            cells += [shown(result.seconds), result.memory]
        row(f"{size:,} {name}", *cells)
    return are_right
