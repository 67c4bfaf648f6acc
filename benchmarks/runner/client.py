"""Just enough of an LSP client."""

import json
import queue
import subprocess
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any

Message = dict[str, Any]


class Client:
    def __init__(self, binary: Path) -> None:
        self.process = subprocess.Popen([binary, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.incoming: queue.Queue[Message] = queue.Queue()
        self.unread: list[Message] = []
        self.requests = 0
        threading.Thread(target=self.read, daemon=True).start()
        self.request("initialize", {"capabilities": {}})
        self.notify("initialized", {})

    def read(self) -> None:
        assert self.process.stdout
        while header := self.process.stdout.readline():
            self.process.stdout.readline()
            self.incoming.put(json.loads(self.process.stdout.read(int(header.split(b":")[1]))))

    def notify(self, method: str, params: Any, **more: Any) -> None:
        assert self.process.stdin
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def receive(self, is_wanted: Callable[[Message], bool]) -> Message:
        """Takes the first wanted message, and keeps the few latest others for later."""
        while not (found := [message for message in self.unread if is_wanted(message)]):
            self.unread = [*self.unread[-20:], self.incoming.get(timeout=120)]
        self.unread.remove(found[0])
        return found[0]

    def request(self, method: str, params: Any) -> Any:
        self.requests += 1
        self.notify(method, params, id=self.requests)
        return self.receive(lambda message: message.get("id") == self.requests and "method" not in message).get("result")

    def megabytes(self) -> float:
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(status.split("VmRSS:")[1].split()[0]) / 1000

    def close(self) -> None:
        self.notify("exit", None)
        self.process.wait()
