from argparse import ArgumentParser
from typing import Any

from ringing.commands import ResightCommand
from ringing.exchange.scheme_file import read_scheme_file
from ringing.site.loading import load_scheme


class Command(ResightCommand):
    help = "Create or update a scheme from a TOML file."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file")

    def handle(self, *args: Any, file: str, **options: Any) -> None:
        scheme = load_scheme(file)
        listed = read_scheme_file(file).species
        for species in scheme.species.exclude(name__in=listed):
            self.note(f"{species} is not in the file, but stays. Rename or delete it in the admin.")
        self.stdout.write(f"Loaded the scheme {scheme.slug}: {scheme}.")
