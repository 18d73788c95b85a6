"""The report's own analysis of live encounters, as methods like those of the papers."""

from reports.survival import averaged, misread, movement, single

METHODS = {**single.METHODS, **averaged.METHODS, **misread.METHODS, **movement.METHODS}
