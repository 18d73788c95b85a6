import io
import json

import pytest
from pypdf import PdfReader

from tests.processes import CELERY, wait_for
from tests.reference import ROOT, reference_path


def test_beat_and_a_worker_mail_the_plovers_report(production, smtp, tmp_path):
    folder = reference_path("field-data/ceuta-plovers")
    scheme = (ROOT / "examples/schemes/ceuta-plovers.toml").read_text(encoding="utf-8")
    settings = '\n[report]\nrecipients = ["reader@example.org"]\nsettle_minutes = 0\n'
    (tmp_path / "scheme.toml").write_text(scheme + settings, encoding="utf-8")
    production.run("load_scheme", tmp_path / "scheme.toml")
    production.run("import_records", "ceuta-plovers", "ringings", folder / "Captures.csv")
    production.run("import_records", "ceuta-plovers", "sightings", folder / "Resights.csv")

    production.start(*CELERY, "worker", "--concurrency", 2)
    production.start(*CELERY, "beat")
    [message] = wait_for(lambda: smtp.messages)

    assert message["To"] == "reader@example.org"
    pdf = next(message.iter_attachments()).get_content()
    report = json.loads(
        production.run("report", "ceuta-plovers", "--season", 2016, "--json").stdout
    )
    assert report["edition"] == 1
    assert report["headline"]["estimate"] == pytest.approx(0.677, abs=0.02)
    assert (
        f"{report['headline']['estimate']:.3f}"
        in PdfReader(io.BytesIO(pdf)).pages[0].extract_text()
    )
