"""Expressions of values that differ by load case."""

import pytest

import mdsl
from expected import assert_fault, raised
from mdsl import Q
from mdsl.errors import Source
from mdsl.evaluation.cases import ByCase, Unset
from mdsl.evaluation.expressions import Evaluator, Variable
from mdsl.evaluation.pending import Resolver, Unknown
from mdsl.language.parser import read


def evaluated(text):
    """The last value of a text, with the unknown x at 10."""
    unknown = Unknown("x", Q(1).units, None)
    checks = {
        case: mdsl.run(f"stress sx={sx}MPa; a = check Sy=8MPa")["a"] for case, sx in (("run", 2), ("jam", 4))
    }
    values = {
        "T": ByCase({"run": Q(2), "start": Q(5), "jam": Q(0)}),
        "P": ByCase({"run": Q(1), "start": Unset("start"), "jam": Q(3)}),
        "a": ByCase(checks),
        "x": unknown,
    }
    variables = {name: Variable(each) for name, each in values.items()}
    *definitions, last = read(Source("", text), variables).statements
    evaluator = Evaluator(variables, pytest.fail, places={"A": Q(7)}.get)
    for each in definitions:
        variables[each.name.name] = evaluator.function_from(each.value)
    found, known = evaluator.shown(last.items[0]).value, Resolver({unknown: Q(10)})
    if isinstance(found, ByCase):
        return {case: known(each).magnitude for case, each in found.values.items()}
    return known(found).magnitude


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("if(T == 0, A, 10/T)", {"run": 5, "start": 2, "jam": 7}),
        ("T/max(T)", {"run": 0.4, "start": 1, "jam": 0}),
        ("sum(x*T)", 70),
        ("max([T, 3])", {"run": 3, "start": 5, "jam": 3}),
        ("max([T, x - 7])", {"run": 3, "start": 5, "jam": 3}),
        ("(2*T).start + P.jam", 13),
        ("a.n.run + a.jam.n", 6),
        ("T + a.n", {"run": 6, "jam": 2}),
        ("if(x > 3, T, 1/0)", {"run": 2, "start": 5, "jam": 0}),
        ("if(x > 3, max(T), 1/0)", 5),
        ("f(y) = y*T; f(x)", {"run": 20, "start": 50, "jam": 0}),
        ("f(y) = y*T*x; f(1)", {"run": 20, "start": 50, "jam": 0}),
        ("peak(y) = max(y*T); peak(2*T)", 50),
        ("share(y) = y/sum(y); share(x*T).start", 5 / 7),
    ],
)
def test_values(text, expected):
    assert evaluated(text) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "code", "marked", "case"),
    [
        ("2*P", "unknown-name", "P", "start"),
        ("max(P)", "unknown-name", "P", "start"),
        ("1/T", "out-of-range", "1/T", "jam"),
        ("T.stop", "unknown-name", "stop", "stop"),
    ],
)
def test_an_error_names_the_case(text, code, marked, case):
    assert_fault(raised(mdsl.MdslError, evaluated, text), code, marked, case)
