"""A server process on a loopback port."""

import os
import shutil
import socket
import subprocess
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Self

LOOPBACK = "127.0.0.1"


def free_port(preferred: int = 0) -> int:
    """Return the preferred loopback port, or any free one if that is taken."""
    with socket.socket() as probe:
        probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind((LOOPBACK, preferred))
        except OSError:
            probe.bind((LOOPBACK, 0))
        return int(probe.getsockname()[1])


def find_program(*names: str) -> str | None:
    """Return the first of some programs that is installed, also in the folders meant for servers."""
    folders = (None, "/usr/sbin", "/usr/local/sbin", "/opt/homebrew/sbin")
    return next(filter(None, (shutil.which(name, path=folder) for name in names for folder in folders)), None)


class Server:
    """Runs from `start` or `with`, and is ended by its process id."""

    def __init__(self, folder: Path, port: int) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self.folder, self.port = folder, port
        self.log_path = folder / "output.log"
        self.process: subprocess.Popen[bytes] | None = None

    def command(self) -> Sequence[str | Path]:
        """Return the command line."""
        raise NotImplementedError

    def environment(self) -> dict[str, str]:
        """Return the environment variables."""
        return dict(os.environ)

    def start(self) -> None:
        """Start, and wait until the port answers."""
        with self.log_path.open("ab") as log:
            self.process = subprocess.Popen(
                self.command(),
                cwd=self.folder,
                env=self.environment(),
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
            )
        self.wait_until(self._listening, "open its port")

    def _listening(self) -> bool:
        with socket.socket() as probe:
            return probe.connect_ex((LOOPBACK, self.port)) == 0

    def wait_until(self, condition: Callable[[], object], what: str, timeout_s: float = 300) -> None:
        """Poll a condition. If the server dies or time runs out, fail with the end of its log."""
        deadline = time.monotonic() + timeout_s
        while not condition():
            if self.process is None or self.process.poll() is not None or time.monotonic() > deadline:
                self.kill()
                raise RuntimeError(
                    f"{type(self).__name__} did not {what}:\n{self.log_path.read_text()[-3000:]}"
                )
            time.sleep(0.05)

    def kill(self) -> None:
        """End at once, as a crash would."""
        if self.process:
            self.process.kill()
            self.process.wait()

    def stop(self) -> None:
        """End in good order."""
        if self.process:
            self.process.terminate()
            try:
                self.process.wait(30)
            except subprocess.TimeoutExpired:
                self.kill()

    def __enter__(self) -> Self:
        try:
            self.start()
        except BaseException:
            self.kill()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()
