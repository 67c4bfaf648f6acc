"""Times transition diagrams of 500 states, from an editor's request until it has the laid-out picture."""

import statistics
import time
from pathlib import Path

from client import Client
from measure import heading, row, shown

STATES = 500
AIM_SECONDS = 1.0
# Each is read as one text, with some words replaced.
TASKS: dict[str, tuple[list[str], dict[str, str]]] = {
    "Hanoi in B, 6 disks": (["examples/b/hanoi.act"], {"disks(3)": "disks(6)"}),
    "The 15-puzzle": (["benchmarks/b/sliding.act", "benchmarks/b/sliding-33.act"], {"%! with sliding.act": ""}),
    "16 blocks": (["benchmarks/b/blocks-16.act"], {}),
    "Barrels in B^MV, 512 litres": (["examples/bmv/barrels.act"], {"size(12)": "size(512)"}),
    "Gripper in C+": (["benchmarks/cplus/gripper.cp"], {}),
    "The 8-puzzle in the functional language": (["examples/functional/puzzle.act"], {}),
}


def run(binary: Path, root: Path) -> bool:
    heading("Task", "Transitions", "Time", "Aim")
    client = Client(binary)
    are_right = True
    for number, (name, (files, replacements)) in enumerate(TASKS.items()):
        text = "\n".join((root / file).read_text() for file in files)
        for old, new in replacements.items():
            text = text.replace(old, new)
        uri = f"untitled:{number}"
        client.notify("textDocument/didOpen", {"textDocument": {"uri": uri, "languageId": "actlang", "version": 1, "text": text}})
        samples = []
        for _ in range(5):
            start = time.perf_counter()
            diagram = client.request("actlang/graph", {"uri": uri, "maxStates": STATES})["diagram"]
            samples.append(time.perf_counter() - start)
        seconds = statistics.median(samples)
        are_right &= (is_right := len(diagram["states"]) == STATES)
        aim = shown(AIM_SECONDS) + ("" if seconds <= AIM_SECONDS else ", **missed**")
        row(name, f"{len(diagram['transitions']):,}", shown(seconds) if is_right else "**wrong answer**", aim)
    client.close()
    return are_right
