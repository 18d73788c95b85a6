"""The `resight` command."""

import sys


def main() -> None:
    if sys.argv[1:2] == ["estimate"]:
        from estimators.cli import main as estimate

        sys.exit(estimate(sys.argv[2:]))
