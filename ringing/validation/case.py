"""One reading on one date, as the rules see it."""

from dataclasses import dataclass
from functools import cached_property

from ringing.dates import Span
from ringing.marks import Reading
from ringing.validation.register import Life, Register, Wearer


@dataclass(frozen=True, slots=True)
class Doubt:
    """A rule's finding. One that `holds` sends the sighting to a curator."""

    kind: str
    message: str
    holds: bool = True
    suggests: tuple[Life, ...] = ()


@dataclass(frozen=True)
class Case:
    reading: Reading
    span: Span
    register: Register

    @cached_property
    def wearers(self) -> list[Wearer]:
        return self.register.wearers(self.reading)

    @cached_property
    def living(self) -> list[Life]:
        return self.register.living(self.reading, self.span)

    @property
    def is_unexplained(self) -> bool:
        """The reading ought to name a bird, and no living bird wore it."""
        return not self.reading.is_anonymous and not self.living
