import pytest

from estimators import EstimationError
from estimators.engine.formula import Variable, parse


def terms(text):
    return [":".join(variable.name for variable in term) or "1" for term in parse(text).terms]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("~1", ["1"]),
        ("sex + time", ["1", "sex", "time"]),
        ("~a*b", ["1", "a", "b", "a:b"]),
        ("~-1 + a:b", ["a:b"]),
        ("~a:b - 1", ["a:b"]),
        ("~a + -1", ["a"]),
        ("~0 + a", ["a"]),
        ("~(a+b):c + a:a", ["1", "a", "a:c", "b:c"]),
        ("~a*b - b:a", ["1", "a", "b"]),
        ("~a + b*c:d", ["1", "a", "b", "c:d", "b:c:d"]),
        ("~`wing length` + płeć + body.mass", ["1", "wing length", "płeć", "body.mass"]),
    ],
)
def test_terms_are_those_that_r_would_make(text, expected):
    assert terms(text) == expected


def test_functions():
    assert parse("~factor(a) + cap(age, 2) + I(x^2)").variables == [
        Variable("a", as_factor=True),
        Variable("age", as_factor=True, cap=2),
        Variable("x", power=2),
    ]


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("~", "ends where a term should be"),
        ("~a +", "ends where a term should be"),
        ("~a b", "'b' is out of place"),
        ("~(a", r"'\)' is missing"),
        ("~-1", "no term is left"),
        ("~a/b", "'/' is out of place"),
        ("~cap(age,)", "a number is missing"),
        ("~I(x^9)", "2, 3 or 4"),
        ("~print(1)", r"print\(\) is not one of"),
        ("~" + "(" * 100 + "a" + ")" * 100, "too many brackets"),
        ("~" + "*".join("abcdefghijklmnopqrstuvwxyz"), "more than 128 terms"),
        ("~" + "a+" * 1000, "at most 500"),
    ],
)
def test_a_faulty_formula_is_explained(text, problem):
    with pytest.raises(EstimationError, match=problem):
        parse(text)
