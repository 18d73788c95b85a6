import io
import json

import pytest
from pypdf import PdfReader

from tests.processes import wait_for
from tests.reference import ROOT, reference_path
from tests.services.deployed import compose_command
from tests.visitor import Visitor


def test_beat_and_a_worker_mail_the_plovers_report(empty_production, smtp, tmp_path):
    production = empty_production
    folder = reference_path("field-data/ceuta-plovers")
    scheme = (ROOT / "examples/schemes/ceuta-plovers.toml").read_text(encoding="utf-8")
    settings = '\n[report]\nrecipients = ["reader@example.org"]\nsettle_minutes = 0\n'
    (tmp_path / "scheme.toml").write_text(scheme + settings, encoding="utf-8")
    production.run("load_scheme", tmp_path / "scheme.toml")
    production.run("import_records", "ceuta-plovers", "ringings", folder / "Captures.csv")
    production.run("import_records", "ceuta-plovers", "sightings", folder / "Resights.csv")

    production.service("worker")
    production.service("beat")
    [message] = wait_for(lambda: smtp.messages)

    assert message["To"] == "reader@example.org"
    pdf = next(message.iter_attachments()).get_content()
    report = json.loads(
        production.run("report", "ceuta-plovers", "--season", 2016, "--json").stdout
    )
    assert report["edition"] == 1
    [adults] = [row for row in report["survival"] if row["method"] == "cjs"]
    assert adults["estimate"] == pytest.approx(0.677, abs=0.002)
    assert (
        f"{report['headline']['estimate']:.3f}"
        in PdfReader(io.BytesIO(pdf)).pages[0].extract_text()
    )


def test_two_beats_and_two_workers_make_one_report_and_one_message_each(production, smtp):
    production.sql(
        "INSERT INTO reports_subscriber (scheme_id, email, active) "
        "SELECT id, '0@example.org', true FROM ringing_scheme"
    )
    smtp.refused.add("0@example.org")
    production.env["RESIGHT_LEASE_SECONDS"] = "120"  # or a busy machine could pass for a crash
    for service in ("worker", "worker", "beat", "beat"):
        production.service(service)
    settled = "SELECT email, state, attempts FROM reports_delivery WHERE state <> 'waiting'"
    wait_for(lambda: len(production.sql(settled)) == 3)
    for _ in range(3):  # more sweeps, which must find nothing to do
        production.sql("DELETE FROM reports_sweep")
        wait_for(lambda: production.sql("SELECT 1 FROM reports_sweep"))

    assert production.sql("SELECT season, edition FROM reports_report") == [(2019, 1)]
    assert sorted(message["To"] for message in smtp.messages) == ["a@example.org", "b@example.org"]
    assert min(production.sql(settled)) == ("0@example.org", "failed", 1)
    assert all(smtp.messages[0].get_body([form]) for form in ("plain", "html"))


def test_behind_tls_the_settings_pass_djangos_deployment_checks(production):
    production.env["SITE_URL"] = "https://rings.example.org"
    assert "no issues" in production.run("check", "--deploy", "--fail-level", "WARNING").stdout
    production.run(*compose_command("migrate").split()[1:])
    production.service("web")
    proxied = {"Host": "rings.example.org", "X-Forwarded-Proto": "https"}
    for path in ("/", "/static/admin/css/base.css"):
        assert Visitor(production.port).open(path, **proxied)[0] == 200

    del production.env["SECRET_KEY"]
    assert "set SECRET_KEY" in production.run("check", check=False).stderr


@pytest.mark.parametrize("service", ["web", "worker", "beat"])
def test_the_systemd_units_run_what_compose_runs(service):
    unit = (ROOT / f"deploy/systemd/resight-{service}.service").read_text(encoding="utf-8")
    command = compose_command(service).replace("0.0.0.0", "127.0.0.1")
    assert f"ExecStart=/opt/resight/bin/{command}\n" in unit
