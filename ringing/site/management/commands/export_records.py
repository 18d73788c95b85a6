from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from reports.exports import history_rows
from ringing.commands import ResightCommand
from ringing.exchange.exporter import export_records
from ringing.exchange.kinds import KINDS
from ringing.exchange.spreadsheet import write_csv


class Command(ResightCommand):
    help = "Export a scheme's records, or its encounter histories."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("slug")
        parser.add_argument("kind", choices=[*KINDS, "histories"])
        parser.add_argument("--format", choices=["csv"], default="csv")
        parser.add_argument("--output", metavar="FILE", help="instead of standard output")

    def handle(self, *args: Any, slug: str, kind: str, output: str | None, **options: Any) -> None:
        scheme = self.scheme(slug)
        rows = history_rows(scheme) if kind == "histories" else export_records(scheme, kind)
        if output is None:
            write_csv(rows, self.stdout)  # type: ignore[arg-type]
        else:
            with Path(output).open("w", encoding="utf-8", newline="") as file:
                write_csv(rows, file)
