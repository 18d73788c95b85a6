import secrets
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import CommandError
from django.db import transaction

from reports.publishing import make_now, pdf_location, send_now
from ringing.commands import ResightCommand
from ringing.demo import geese
from ringing.demo.loading import load_tables
from ringing.exchange.scheme_file import read_scheme_file
from ringing.models import Scheme
from ringing.services.accounts import account_for
from ringing.site import server
from ringing.site.loading import load_scheme

_ACCOUNTS = {"Curator": "curator@example.org", "Observer": "observer@example.org"}


class Command(ResightCommand):
    help = "Load a simulated scheme, check it, make and mail its report, and serve the site."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument("--no-serve", action="store_true")

    def handle(self, *args: Any, port: int, no_serve: bool, **options: Any) -> None:
        server.use_port(port)
        listener = None if no_serve else server.listen("127.0.0.1", port)
        scheme, truth = self._geese(), geese.Truth()
        self.note("Estimating survival and making the report ...")
        report = make_now(scheme, truth.first_season + len(truth.ringed) - 1)
        for delivery in send_now(report).exclude(error=""):
            self.note(f"The mail to {delivery.email} has not gone: {delivery.error}")

        lines = {"Site": f"{settings.SITE_URL}/" + ("  (start it with `serve`)" * no_serve)}
        for role, email in _ACCOUNTS.items():
            lines[role] = f"sign in as {email} with password {self._new_password(email)}"
        lines["PDF"] = pdf_location(report)
        to_folder = settings.EMAIL_BACKEND.endswith("FolderBackend")
        lines["Mail"] = str(settings.EMAIL_FILE_PATH) if to_folder else "sent through EMAIL_URL"
        self.stdout.write(f"\n{scheme}: every record is simulated.\n\n")
        for label, line in lines.items():
            self.stdout.write(f"  {label + ':':<10}{line}")
        self.stdout.flush()
        if listener:
            self.note("\nServing. Ctrl-C stops it.")
            server.run(listener)

    @transaction.atomic
    def _geese(self) -> Scheme:
        slug = read_scheme_file(geese.SCHEME_FILE).settings["slug"]
        if scheme := Scheme.objects.filter(slug=slug).first():
            if not (scheme.simulated and scheme.curators.filter(email=_ACCOUNTS["Curator"])):
                raise CommandError(
                    f"Your own scheme is called {slug!r}, and the demonstration will not touch "
                    "it. Set RESIGHT_HOME to another folder."
                )
            return scheme
        self.note("Simulating nine seasons of geese, and checking their sightings ...")
        scheme = load_scheme(geese.SCHEME_FILE)
        load_tables(scheme, geese.simulate().tables)
        observer = scheme.observers.get(name="Observer 02")
        observer.email = _ACCOUNTS["Observer"]
        observer.user = account_for(observer.email)
        observer.save()
        return scheme

    def _new_password(self, email: str) -> str:
        password, user = secrets.token_hex(8), account_for(email)
        user.set_password(password)
        user.save()
        return password
