from mdsl.evaluation.unit_facts import once_per_unit
from mdsl.units.registry import Q, unit


def test_a_fact_is_worked_out_once_for_each_unit():
    asked = []

    @once_per_unit
    def is_inch(units):
        asked.append(units)
        return units == unit("inch")

    values = [Q(1, "mm"), Q(1, "inch"), Q([2, 3], "mm"), Q(4, "inch")]
    assert list(map(is_inch, values)) == [False, True, False, True]
    assert asked == [unit("mm"), unit("inch")]
