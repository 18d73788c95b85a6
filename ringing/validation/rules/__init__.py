"""One rule to a file. Each takes a case, and returns its finding or None."""

from ringing.validation.rules import (
    ambiguous,
    before_ringing,
    impossible,
    partial,
    posthumous,
    reversal,
    unissued,
)

# Earlier rules' suggestions are ranked first.
RULES = tuple(
    rule.check
    for rule in (impossible, unissued, reversal, posthumous, before_ringing, ambiguous, partial)
)
