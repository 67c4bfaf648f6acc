"""Runs clingo's incremental mode, which its Python module lacks, on a file. Prints the least length with a plan."""

import itertools
import sys
from pathlib import Path

from clingo import Control, Function, Number

control = Control(["--warn=none"])
control.add(Path(sys.argv[1]).read_text().replace("#include <incmode>.", ""))
for length in itertools.count():
    query = Function("query", [Number(length)])
    control.ground([("step", [Number(length)]) if length else ("base", []), ("check", [Number(length)])])
    control.assign_external(query, True)
    if control.solve().satisfiable:
        print(length)
        break
    control.release_external(query)
