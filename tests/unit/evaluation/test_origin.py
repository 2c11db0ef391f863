"""Each operator combines the origins of its operands, whether or not it is run."""

import math

import pytest

from mdsl import Q
from mdsl.errors import Source
from mdsl.evaluation.cases import ByCase
from mdsl.evaluation.expressions import Evaluator, Variable
from mdsl.evaluation.origin import Origin
from mdsl.evaluation.pending import Unknown
from mdsl.language.parser import read


def origins(text):
    """The origin of the script's last expression: as it is worked out, and as it is when it is not."""
    *definitions, last = read(Source("", f"T1 = 0; T2 = 0; F = 0; d = 0; {text}")).statements[4:]
    variables = {
        "T1": Variable(Q(293, "K"), origin=Origin(temperatures=1)),
        "T2": Variable(Q(363, "K"), origin=Origin(temperatures=1)),
        "F": Variable(ByCase({"run": Q(1, "kN"), "jam": Q(3, "kN")})),
        "d": Variable(Unknown("d", Q(1, "inch").units, last.span)),
    }
    evaluator = Evaluator(variables, lambda warning: None, cases=("run", "jam"))
    for each in definitions:
        variables[each.name.name] = evaluator.function_from(each.value)
    node = last.items[0].expression
    return evaluator.evaluated(node).origin, evaluator.not_worked_out(node).origin


@pytest.mark.parametrize(
    ("text", "field", "expected"),
    [
        ("2*T1 - T2", "temperatures", 1),
        ("T2 - T1", "temperatures", 0),
        ("max(T1, T2)/2", "temperatures", 0.5),
        ("T1*T2", "temperatures", pytest.approx(math.nan, nan_ok=True)),
        ("beyond(a, b) = 2*b - a; beyond(T1, T2)", "temperatures", 1),
        ("700 K - 300 K", "is_rise", True),
        ("700 K + 300 K", "is_rise", False),
        ("5 kJ/(2 kg*450 J/kg/K)", "is_rise", True),
        ("if(1 < 2, 1, pi)", "from_pi", True),
        ("if(pi > 3, 1, 2)", "from_pi", False),
        ("[1, 2]*d", "is_list", True),
        ("max([1, 2]*d)", "is_list", False),
        ("twice(x) = 2*x; twice([1, 2]*d)", "is_list", True),
        ("2*d + 1 mm", "lengths_in", "US"),
        ("1 mm + 2*d", "lengths_in", "SI"),
        ("F.jam + 1 kN", "cases", {"jam"}),
        ("max(F)", "cases", set()),
    ],
)
def test_the_origin_of_an_expression(text, field, expected):
    assert [getattr(each, field) for each in origins(text)] == [expected] * 2
