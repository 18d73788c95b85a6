"""Running a method as `estimate` does, and the commands that the manual shows."""

import shlex
from argparse import ArgumentParser

from estimators.cli.classical import METHODS
from tests.reference import ROOT

MANUAL = (ROOT / "docs/methods.md").read_text(encoding="utf-8")
EXAMPLES = ROOT / "examples/methods"
DOCUMENTED = [
    shlex.split(line)[2:] for line in MANUAL.splitlines() if line.startswith("./run estimate ")
]


def estimate(model, file, *options):
    parser = ArgumentParser()
    parser.set_defaults(file=ROOT / file, encoding=None)
    METHODS[model].add_options(parser)
    return METHODS[model].run(parser.parse_args(options))
