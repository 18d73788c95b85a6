"""Reference data that may not be kept in the repository, and skipping without it."""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
REFERENCE_DATA = Path(os.environ.get("RESIGHT_REFERENCE_DATA", ROOT.parent / "shared"))


def unavailable(reason):
    """Skip on a user's machine; fail in CI, where everything must be there."""
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)


def reference_path(relative):
    path = REFERENCE_DATA / relative
    if not path.exists():
        unavailable(f"no reference data at {path}; set RESIGHT_REFERENCE_DATA")
    return path
