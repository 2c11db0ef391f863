import pytest

from mdsl.wording import nearest, suggestion


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("shafft", "shaft"),
        ("lenght", "length"),
        ("laod", "load"),
        ("vonmisses", "vonmises"),
        ("sodeburg", "soderberg"),
        ("S_y", "Sy"),
        ("D", "d"),
        ("Tq", "T"),
        ("distrib", "distributed"),
    ],
)
def test_a_slip_is_suggested(typed, meant):
    assert suggestion(typed, [meant, "other"]).values["meant"] == (meant,)


@pytest.mark.parametrize(
    ("typed", "other"),
    [("miner", "mises"), ("psf", "PS"), ("sx_range", "sx_a"), ("x", "d"), ("beam", "bearing"), ("Fy", "Sy")],
)
def test_another_word_is_not_suggested(typed, other):
    assert suggestion(typed, [other]) == ""


def test_names_that_are_equally_near_are_all_given():
    assert nearest("Fq", ["Fx", "Fy", "T"]) == ["Fx", "Fy"]
