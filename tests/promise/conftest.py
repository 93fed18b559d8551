"""What releases offer is listed in offered/, one fact a line. Adding is free; no line may go.
What their calls returned is in recorded/, one call a line.

At a release, `scripts/test tests/promise --freeze` adds what is new.
"""

from pathlib import Path

import pytest

from tests.promise.results import Recording

OFFERED = Path(__file__).with_name("offered")


def pytest_addoption(parser):
    parser.addoption("--freeze", action="store_true", help="add what is offered now to the promise")


class Promise:
    def __init__(self, name, freezing):
        self.path, self.freezing = OFFERED / f"{name}.txt", freezing

    @property
    def facts(self):
        if self.freezing and not self.path.exists():
            return set()
        return set(self.path.read_text("utf-8").splitlines())

    def check(self, offered):
        offered, promised = set(offered), self.facts
        broken = sorted(promised - offered)
        assert not broken, "Released, and no longer offered:\n" + "\n".join(broken)
        if self.freezing:
            self.path.write_text("".join(f"{fact}\n" for fact in sorted(offered)), "utf-8")
        assert self.facts


@pytest.fixture
def skyline_file(tmp_path, monkeypatch):
    (tmp_path / "garden.txt").write_text("90-140 35\n")
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def promise(request):
    """The list that has the test's name."""
    name = request.node.originalname.removeprefix("test_")
    return Promise(name, request.config.getoption("--freeze", False))


@pytest.fixture
def recording(request):
    """The recorded results that have the test's name."""
    name = request.node.originalname.removeprefix("test_")
    return Recording(
        OFFERED.with_name("recorded") / f"{name}.jsonl", request.config.getoption("--freeze", False)
    )
