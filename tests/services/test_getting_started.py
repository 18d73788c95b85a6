"""The manual's first page works as it is written."""

import re
import shlex

from tests.processes import RESIGHT, Installation, free_port, is_listening, wait_for
from tests.reference import ROOT
from tests.schemes import rows_of
from tests.visitor import Visitor


def test_the_commands_of_the_getting_started_page(tmp_path, monkeypatch):
    page = (ROOT / "docs/getting-started.md").read_text(encoding="utf-8")
    commands = [shlex.split(line) for line in re.findall(r"^\./run (.*)", page, re.MULTILINE)]
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)
    port = free_port()
    with Installation(tmp_path / "resight-data") as fresh:
        for command in commands:
            if command == ["serve"]:
                fresh.start(*RESIGHT, "serve", "--port", port)
            elif "rejected" in (printed := fresh.run(*command).stdout):
                assert " 0 rejected" in printed
        wait_for(lambda: is_listening(port))
        assert "My geese (simulated)" in Visitor(port).open("/")[1]

    statuses = {row["status"] for row in rows_of((tmp_path / "checked.csv").read_text("utf-8-sig"))}
    assert {"accepted", "held"} <= statuses
    assert (tmp_path / "report.pdf").read_bytes().startswith(b"%PDF")
    assert (tmp_path / "backup.tar").stat().st_size
