from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import call_command

from ringing.commands import ResightCommand
from ringing.site.backups import restore


class Command(ResightCommand):
    help = "Put a backup into an empty installation, and upgrade it if it is of an older version."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE.tar")

    def handle(self, *args: Any, file: str, **options: Any) -> None:
        restore(Path(file))
        call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
        self.stdout.write(f"Restored {file}.")
