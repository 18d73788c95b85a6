"""Every method that a report tries."""

from reports import methods, survival

METHODS: dict[str, methods.Method] = survival.METHODS | methods.METHODS
del METHODS["compare"]  # the report has its own comparison
