import json

import pytest

from estimators.cli import main


@pytest.fixture
def estimate(capsys):
    """Run `estimate ... --json`, which must succeed, and return what it printed."""

    def run(*arguments):
        status = main([*map(str, arguments), "--json"])
        printed = capsys.readouterr()
        assert (status, printed.err) == (0, "")
        return json.loads(printed.out, parse_constant=pytest.fail)

    return run


@pytest.fixture
def refusal(capsys):
    """Run `estimate`, which must fail with one line on standard error, and return that line."""

    def run(*arguments):
        status = main([*map(str, arguments)])
        printed = capsys.readouterr()
        assert status != 0
        assert printed.out == ""
        assert printed.err.count("\n") == 1
        return printed.err

    return run
