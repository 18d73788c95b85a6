"""Model formulas in R's notation. They are parsed here, and no part of one is ever executed.

formula  = ["~"] sum
sum      = ["-"] product {("+" | "-") product}
product  = crossing {"*" crossing}
crossing = atom {":" atom}
atom     = "0" | "1" | name | "(" sum ")"
         | "factor(" name ")" | "cap(" name "," number ")" | "I(" name "^" number ")"
"""

import re
from dataclasses import dataclass
from typing import NoReturn

from estimators.errors import EstimationError

MAX_LENGTH = 500
MAX_TERMS = 128
MAX_DEPTH = 20
_TOKEN = re.compile(r"`[^`]+`|[^\W\d][\w.]*|\d+(?:\.\d+)?|\S")


@dataclass(frozen=True)
class Variable:
    """A name, perhaps made a factor, capped at a highest level, or raised to a power."""

    name: str
    as_factor: bool = False
    cap: float | None = None
    power: int = 1


Term = tuple[Variable, ...]  # a product of variables; the empty product is the intercept


@dataclass(frozen=True)
class Formula:
    text: str
    terms: tuple[Term, ...]

    @property
    def variables(self) -> list[Variable]:
        return list(dict.fromkeys(variable for term in self.terms for variable in term))


def parse(text: str) -> Formula:
    if len(text) > MAX_LENGTH:
        raise EstimationError(f"A formula may have at most {MAX_LENGTH} characters.")
    return _Parser(text).formula()


class _Parser:
    def __init__(self, text: str) -> None:
        self.text = text.strip()
        self.tokens = _TOKEN.findall(text)[::-1]
        self.depth = 0

    def formula(self) -> Formula:
        self.accept("~")
        terms = self.sum([()])
        if self.tokens:
            self.fail(f"{self.tokens[-1]!r} is out of place")
        if not terms:
            self.fail("no term is left")
        text = self.text if self.text.startswith("~") else f"~{self.text}"
        return Formula(text, tuple(sorted(terms, key=len)))

    def sum(self, terms: list[Term]) -> list[Term]:
        remove = self.accept("-")
        while True:
            if self.accept("0"):
                operand: list[Term] = [()]
                remove = not remove
            else:
                operand = self.product()
            if remove:
                unwanted = {frozenset(term) for term in operand}
                terms = [term for term in terms if frozenset(term) not in unwanted]
            else:
                terms = self.distinct(terms + operand)
            remove = self.accept("-")
            if not remove and not self.accept("+"):
                return terms
            remove = remove or self.accept("-")

    def product(self) -> list[Term]:
        terms = self.crossing()
        while self.accept("*"):
            other = self.crossing()
            terms = self.distinct(terms + other + self.cross(terms, other))
        return terms

    def crossing(self) -> list[Term]:
        terms = self.atom()
        while self.accept(":"):
            terms = self.cross(terms, self.atom())
        return terms

    def atom(self) -> list[Term]:
        if self.accept("1"):
            return [()]
        if self.accept("("):
            self.depth += 1
            if self.depth > MAX_DEPTH:
                self.fail("it has too many brackets")
            terms = self.sum([])
            self.expect(")")
            self.depth -= 1
            return terms
        name = self.name()
        return [(self.call(name) if self.accept("(") else Variable(name),)]

    def call(self, function: str) -> Variable:
        if function == "factor":
            variable = Variable(self.name(), as_factor=True)
        elif function == "cap":
            name = self.name()
            self.expect(",")
            variable = Variable(name, as_factor=True, cap=self.number())
        elif function == "I":
            name = self.name()
            self.expect("^")
            power = self.number()
            if power not in (2, 3, 4):
                self.fail("a power must be 2, 3 or 4")
            variable = Variable(name, power=int(power))
        else:
            self.fail(f"{function}() is not one of factor(x), cap(x, 2) and I(x^2)")
        self.expect(")")
        return variable

    def name(self) -> str:
        token = self.tokens.pop() if self.tokens else ""
        if not re.match(r"`.|[^\W\d]", token):
            self.fail(f"{token!r} is not a name" if token else "it ends where a term should be")
        return token.strip("`")

    def number(self) -> float:
        if not self.tokens or not self.tokens[-1][0].isdecimal():
            self.fail("a number is missing")
        return float(self.tokens.pop())

    def cross(self, left: list[Term], right: list[Term]) -> list[Term]:
        return self.distinct([tuple(dict.fromkeys(a + b)) for a in left for b in right])

    def distinct(self, terms: list[Term]) -> list[Term]:
        kept: dict[frozenset[Variable], Term] = {}
        for term in terms:
            kept.setdefault(frozenset(term), term)
        if len(kept) > MAX_TERMS:
            self.fail(f"it has more than {MAX_TERMS} terms")
        return list(kept.values())

    def accept(self, token: str) -> bool:
        if self.tokens[-1:] != [token]:
            return False
        self.tokens.pop()
        return True

    def expect(self, token: str) -> None:
        if not self.accept(token):
            self.fail(f"{token!r} is missing")

    def fail(self, problem: str) -> NoReturn:
        raise EstimationError(
            f"The formula {self.text!r} cannot be read: {problem}. Write ~1 for a constant, or "
            "names joined by +, * and :, as in ~sex+time."
        )
