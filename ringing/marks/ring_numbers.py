"""The numbers on metal rings."""

import re
import unicodedata


def ring_key(number: str) -> str:
    """What two spellings of one ring share: `L....89194`, `l 89194` and `L89194` are the same."""
    return re.sub(r"[\s.]+", "", unicodedata.normalize("NFKC", number)).upper()
