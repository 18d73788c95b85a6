from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from estimators.data.text import source_of
from ringing.commands import ResightCommand
from ringing.exchange.importer import import_records
from ringing.exchange.kinds import KINDS
from ringing.models import Import

_ROWS_SHOWN = 50


class Command(ResightCommand):
    help = "Import a file of records. Good rows are stored; the others are listed with reasons."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("slug")
        parser.add_argument("kind", choices=list(KINDS))
        parser.add_argument("file", type=Path)
        parser.add_argument("--dry-run", action="store_true", help="store nothing")
        parser.add_argument("--json", action="store_true")

    def handle(self, *args: Any, slug: str, kind: str, file: Path, **options: Any) -> None:
        scheme, dry_run = self.scheme(slug), options["dry_run"]
        record = import_records(scheme, kind, source_of(file), Path(file).name, dry_run=dry_run)
        for note in record.notes:
            self.note(note)
        if options["json"]:
            counts = {name: getattr(record, name) for name in ("rows", "stored", "duplicates")}
            rejected = [{"row": row["row"], "reason": row["reason"]} for row in record.rejected]
            self.write_json(counts | {"rejected": rejected})
        else:
            self._summarise(record, dry_run)

    def _summarise(self, record: Import, dry_run: bool) -> None:
        verb = "would be stored" if dry_run else "stored"
        self.stdout.write(
            f"{record.rows:,} rows: {record.stored:,} {verb}, "
            f"{record.duplicates:,} duplicates, {len(record.rejected):,} rejected."
        )
        for row in record.rejected[:_ROWS_SHOWN]:
            self.stdout.write(f"  Row {row['row']}: {row['reason']}")
        if (more := len(record.rejected) - _ROWS_SHOWN) > 0:
            self.stdout.write(f"  ... and {more:,} more, which --json lists.")
