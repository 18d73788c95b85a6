from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from ringing.commands import ResightCommand
from ringing.site.backups import back_up


class Command(ResightCommand):
    help = "Write the database, the photos and the PDFs to one file. The site may keep running."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE.tar")

    def handle(self, *args: Any, file: str, **options: Any) -> None:
        back_up(Path(file))
        self.stdout.write(f"Backed up to {file}.")
