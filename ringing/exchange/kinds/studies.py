"""Censuses, measurements, radio tracks and covariates."""

from typing import Any

from ringing.exchange.kinds.kind import Kind

STUDY_KINDS: tuple[Kind[Any], ...] = ()
