"""Replays typing in a file of 2,000 lines. It reads the server's memory from /proc, so it needs Linux."""

import statistics
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from client import Client
from measure import heading, row, shown

URI = "untitled:typing"
SEARCHED = "untitled:searched"
ROOMS = 250
LINE = 1_000
TYPED = "causes(enter7(D), lit7(D), [neg(open7(D))]) :- door7(D)."
PAUSE = 0.03
# No engine ends on this.
ENDLESS = """fluent(n, 0, 1000000000). action(up). executable(up, []).
causes(up, n eq (n^(-1) + 2) mod 1000000000, []). initially(n eq 0). goal(n mod 2 eq 1)."""


def domain(rooms: int) -> str:
    """Eight lines for each room."""
    return "".join(
        f"door{n}(D) :- member(D, [north, south]).\nfluent(open{n}(D)) :- door{n}(D).\nfluent(lit{n}(D)) :- door{n}(D).\n"
        f"action(enter{n}(D)) :- door{n}(D).\nexecutable(enter{n}(D), [neg(lit{n}(D))]) :- door{n}(D).\n"
        f"causes(enter{n}(D), open{n}(D), []) :- door{n}(D).\ncaused([open{n}(D)], lit{n}(D)) :- door{n}(D).\n"
        f"initially(neg(F)) :- door{n}(D), member(F, [open{n}(D), lit{n}(D)]).\n"
        for n in range(rooms)
    ) + "goal(lit0(north)).\n"


def timed(action: Callable[[], Any]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


class Typist:
    def __init__(self, client: Client) -> None:
        self.client, self.version = client, 1
        self.open(URI, domain(ROOMS))
        self.settle()

    def open(self, uri: str, text: str) -> None:
        self.client.notify("textDocument/didOpen", {"textDocument": {"uri": uri, "languageId": "actlang", "version": 1, "text": text}})

    def settle(self) -> None:
        self.edit((0, 0), (0, 0), "")
        self.diagnostics()
        time.sleep(0.5)

    def edit(self, start: tuple[int, int], end: tuple[int, int], text: str) -> None:
        self.version += 1
        place = {name: {"line": line, "character": column} for name, (line, column) in [("start", start), ("end", end)]}
        document = {"uri": URI, "version": self.version}
        self.client.notify("textDocument/didChange", {"textDocument": document, "contentChanges": [{"range": place, "text": text}]})

    def diagnostics(self) -> None:
        self.client.receive(lambda message: message.get("params", {}).get("version") == self.version and "diagnostics" in message["params"])

    def ask(self, method: str, line: int, column: int) -> None:
        params = {"textDocument": {"uri": URI}, "position": {"line": line, "character": column}}
        assert self.client.request(f"textDocument/{method}", params) is not None

    def percentiles(self) -> list[str]:
        """Each is timed from a keystroke of its own, so it includes reading the changed text."""
        waits: list[Callable[[int], None]] = [
            lambda _: self.diagnostics(),
            lambda column: self.ask("completion", LINE, column),
            lambda _: self.ask("hover", LINE - 3, 22),
        ]
        results = []
        for wait in waits:
            samples = []
            for _ in range(2):
                self.edit((LINE, 0), (LINE, 0), "\n")
                for column, character in enumerate(TYPED):
                    time.sleep(PAUSE)
                    samples.append(timed(lambda: (self.edit((LINE, column), (LINE, column), character), wait(column + 1))))
                self.edit((LINE, 0), (LINE + 1, 0), "")
            results.append(shown(statistics.quantiles(samples, n=20)[-1]))
        return results

    def many_edits(self, count: int) -> None:
        for number in range(count // 2):
            self.edit((LINE, 0), (LINE, 0), f"note({number}).")
            self.edit((LINE, 0), (LINE, len(f"note({number}).")), "")
            if number % 5 == 0:
                self.diagnostics()
        self.settle()


def run(binary: Path, _: Path) -> bool:
    clients: list[Client] = []
    start_up = statistics.median(timed(lambda: clients.append(Client(binary))) for _ in range(5))
    for spare in clients[1:]:
        spare.close()
    client = clients[0]
    typist = Typist(client)
    heading("95th percentile", "Syntax diagnostics", "Completion", "Hover")
    row("Typing", *typist.percentiles())
    typist.open(SEARCHED, ENDLESS)
    client.request("workspace/executeCommand", {"command": "actlang.findPlan", "arguments": [{"uri": SEARCHED}]})
    row("Typing during a search", *typist.percentiles())
    cancelling = timed(
        lambda: (
            client.request("workspace/executeCommand", {"command": "actlang.cancel", "arguments": [{"uri": SEARCHED}]}),
            client.receive(lambda message: message.get("method") == "actlang/result" and message["params"]["result"]["outcome"] == "cancelled"),
        )
    )
    memory = []
    for count in [1_000, 9_000]:
        typist.many_edits(count)
        memory.append(f"{client.megabytes():.0f} MB")
    client.close()
    print()
    heading("Start-up", "Cancel", "Memory after 1,000 edits", "After 10,000")
    row(shown(start_up), shown(cancelling), *memory)
    return True
