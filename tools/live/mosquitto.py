"""A real Mosquitto that keeps nothing when it stops."""

import getpass
from pathlib import Path
from typing import override

from .process import LOOPBACK, Server, find_program

PROGRAM = find_program("mosquitto")


class Mosquitto(Server):
    """With `admits` false, the next start refuses every login."""

    admits = True

    @override
    def command(self) -> list[str | Path]:
        settings = self.folder / "mosquitto.conf"
        settings.write_text(
            f"listener {self.port} {LOOPBACK}\nallow_anonymous {str(self.admits).lower()}\n"
            f"persistence false\nuser {getpass.getuser()}\nset_tcp_nodelay true\n"
        )
        return [str(PROGRAM), "-c", settings]
