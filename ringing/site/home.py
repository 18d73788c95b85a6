"""The data folder of the embedded set-up."""

import os
import secrets
import tempfile
from pathlib import Path


def data_folder() -> Path:
    home = Path(os.environ.get("RESIGHT_HOME") or "~/resight-data").expanduser().resolve()
    home.mkdir(mode=0o700, parents=True, exist_ok=True)
    return home


def secret_key(home: Path) -> str:
    """Made on first use, and readable only by its owner."""
    path = home / "secret-key"
    if not path.exists():
        handle, draft = tempfile.mkstemp(dir=home)
        with os.fdopen(handle, "w") as file:
            file.write(secrets.token_urlsafe(50))
        Path(draft).replace(path)  # so that no other process reads half a key
    return path.read_text().strip()
