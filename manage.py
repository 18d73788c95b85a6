#!/usr/bin/env python3
"""Resight's commands, run from a checkout. The data folder is then in the checkout too."""

import os
from pathlib import Path

from ringing.site.cli import main

if __name__ == "__main__":
    os.environ.setdefault("RESIGHT_HOME", str(Path(__file__).resolve().parent / "resight-data"))
    main()
