from argparse import ArgumentParser
from typing import Any

from ringing.commands import ResightCommand
from ringing.site.loading import load_scheme


class Command(ResightCommand):
    help = "Create or update a scheme from a TOML file."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file")

    def handle(self, *args: Any, file: str, **options: Any) -> None:
        scheme = load_scheme(file, self.note)
        self.stdout.write(f"Loaded the scheme {scheme.slug}: {scheme}.")
