"""A small simulated scheme for an installation that runs in other processes."""

PASSWORD = "only for this test"
FITTING = "SELECT id FROM reports_analysis WHERE state = 'waiting' AND attempts = 1"

# Run by `shell`. Its report of season 2019 is then due.
STOCK = f"""
from reports.configuration import configure_reports
from ringing.demo import geese
from ringing.demo.loading import load_tables
from ringing.site.loading import load_scheme

scheme = load_scheme(geese.SCHEME_FILE)
scheme.subscribers.all().delete()
configure_reports(scheme, dict(recipients=["a@example.org", "b@example.org"]))
configure_reports(scheme, dict(settle_minutes=0, digest=False, refresh=False))
tables = geese.simulate(1, geese.Truth(ringed=(60, 20, 20, 0), readings_a_season=2)).tables
load_tables(scheme, tables)
user = scheme.curators.get()
user.set_password({PASSWORD!r})
user.save()
scheme.observers.filter(name="Observer 02").update(user=user)
"""
