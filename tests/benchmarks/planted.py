"""Estimates from the register against what was planted, over several simulated goose schemes.

RESIGHT_HOME=$(mktemp -d) .venv/bin/python -m tests.benchmarks.planted [SCHEMES]
"""

import os
import sys
from collections import defaultdict
from statistics import fmean

import django


def main(schemes):
    from django.db import transaction

    from reports.methods import METHODS, Records
    from ringing.demo import geese
    from ringing.demo.loading import load_tables
    from ringing.site.database import ensure_tables
    from ringing.site.loading import load_scheme
    from tests.reports.methods.geese import planted

    ensure_tables()
    runs = defaultdict(list)
    for seed in range(schemes):
        with transaction.atomic():
            scheme, simulation = load_scheme(geese.SCHEME_FILE), geese.simulate(seed)
            load_tables(scheme, simulation.tables)
            records = Records(scheme, "Branta leucopsis", 2024)
            for (name, parameter), truth in planted(simulation).items():
                method = METHODS[name]
                row = method.estimate(method.gather(records)).select(parameter)[0]
                runs[name, parameter].append((truth, row.estimate, row.lcl <= truth <= row.ucl))
            transaction.set_rollback(True)
    print(f"{'':36}planted  estimate  intervals that hold it")
    for key, rows in runs.items():
        truth, estimate, held = zip(*rows, strict=True)
        print(
            f"{' '.join(key):36}{fmean(truth):7.4f}  {fmean(estimate):8.4f}  {sum(held)}/{schemes}"
        )


if __name__ == "__main__":
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "ringing.site.settings")
    django.setup()
    main(int(sys.argv[1]) if sys.argv[1:] else 10)
