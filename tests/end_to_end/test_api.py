import dataclasses
import inspect
import math

import numpy as np
import pint
import pytest

import mdsl
from expected import assert_fault, quotes
from helpers import ONE_LINER, ROOT, error, last, words
from mdsl import Q, plugin, testing
from mdsl.plugin import Material, Part, PointLoad, Segment, Support

THEIRS = pint.UnitRegistry()
SHAFT = "T = 1 kN*m; shaft d=50mm; load T=T; a = check tresca Sy=200MPa, n=2"
CAPACITY = 100 * math.pi * 50**3 / 16 / 1000


@pytest.mark.parametrize(
    "torque",
    [
        "0.5 kN*m",
        Q(500, "N*m"),
        THEIRS.Quantity(0.5, "kN*m"),
        THEIRS.Quantity(500, "N*m").to("lbf*ft"),
        ["500 Nm"],
        THEIRS.Quantity([500], "J"),
    ],
    ids=str,
)
def test_overrides(torque):
    assert mdsl.run(SHAFT, T=torque)["a"].n.magnitude == pytest.approx(CAPACITY / 500)


def test_another_registrys_units_keep_their_meaning():
    for speed in (THEIRS.Quantity(25, "Hz"), THEIRS.Quantity(1500, "rpm")):
        assert mdsl.run("T = 10 kW / N", N=speed)["T"].m_as("N*m") == pytest.approx(200 / math.pi)
    assert mdsl.run("x = a -> degC", a=THEIRS.Quantity(212, "degF"))["x"].magnitude == pytest.approx(100)
    assert mdsl.run("x = sin(a)", a=THEIRS.Quantity(30, "deg"))["x"].magnitude == pytest.approx(0.5)
    assert_fault(error("P = 1 N; load P=P", P=THEIRS.Quantity(1, "lb")), "dimension", "P = 1 N", "P", "mass")


def test_arrays_give_a_verdict_for_each_row_and_are_not_read_again():
    torques = np.array([100.0, 2000.0])
    run = mdsl.run(SHAFT, T=Q(torques, "N*m"))
    torques[:] = 0
    assert (run.ok, run.passed.tolist(), run["a"].ok.tolist()) == (False, [True, False], [True, False])
    assert run["a"].T.m_as("N*m").tolist() == [100, 2000]
    assert "FAIL" in repr(run)


def test_long_arrays_agree_with_the_formula():
    sx, sy, txy, tyz = np.random.default_rng(0).normal(0, 50, (4, 400_000))
    result = last(
        "stress sx=a, sy=b, txy=c, tyz=d; check vonmises Sy=300MPa",
        a=Q(sx, "MPa"),
        b=Q(sy, "MPa"),
        c=Q(txy, "MPa"),
        d=Q(tyz, "MPa"),
    )
    np.testing.assert_allclose(
        result.equivalent.m_as("MPa"), np.sqrt(sx**2 - sx * sy + sy**2 + 3 * txy**2 + 3 * tyz**2), rtol=1e-12
    )


@pytest.mark.parametrize(
    ("overrides", "code", "marked", "quoted", "row"),
    [
        ({"T": 5}, "dimension", "T = 1 kN*m", ["T"], None),
        ({"t": "1 Nm"}, "unknown-name", None, ["t", "T"], None),
        ({"T": Q([1, np.nan], "N*m")}, "out-of-range", None, ["T"], 1),
        ({"T": Q([1, 1e200], "N*m")}, "out-of-range", None, ["T"], 1),
        ({"T": Q(np.ones((2, 2)), "N*m")}, "argument", None, ["T"], None),
        ({"T": None}, "argument", None, ["T"], None),
        ({"T": Q([1, 2], "N*m"), "x": [1, 2, 3]}, "argument", None, ["T", 2, "x", 3], None),
        ({"a": 1}, "part", "a = check tresca Sy=200MPa, n=2", [], None),
    ],
)
def test_bad_overrides(overrides, code, marked, quoted, row):
    found = error(SHAFT, **overrides)
    assert_fault(found, code, marked)
    assert quotes(words(found), *quoted) and found.row == row


def test_an_error_names_the_first_bad_row():
    assert error("shaft d=50mm, di=di", di=Q([10, 20, 60, 70], "mm")).row == 2


def test_runs_share_no_state():
    mdsl.run("units US; k = 1; shaft d=5mm; material Sy=1MPa")
    assert_fault(error("j = k"), "unknown-name", "k", topic="unknown-variable")
    assert str(last(ONE_LINER).equivalent.units) == "megapascal"


def test_files(tmp_path):
    assert mdsl.run_file(ROOT / "examples/shafts/countershaft.mds")["size"].value.m_as(
        "inch"
    ) == pytest.approx(1.375)
    with pytest.raises(mdsl.FileError):
        mdsl.run_file(tmp_path / "missing.mds")


def test_mechanics_without_a_script():
    part = Part(
        segments=(Segment(mdsl.section("round", d="20 mm")),),
        material=Material({"Sy": Q(300, "MPa")}),
        supports=(Support("A", Q(0, "m")), Support("B", Q(1, "m"))),
        point_loads=(PointLoad(Q(0.5, "m"), Fy=Q([-400, -4000], "N")),),
    )
    result = mdsl.check(part, "tresca", n=2, shear="none")
    assert result.n.magnitude == pytest.approx([300 * math.pi * 20**3 / 32 / moment for moment in (1e5, 1e6)])
    assert result.ok.tolist() == [True, False]


@pytest.mark.parametrize(
    "make",
    [
        lambda: PointLoad(Q(1, "m"), Fy=Q(400, "kg")),
        lambda: PointLoad(250, Fy=Q(400, "N")),
        lambda: PointLoad(Q(1, "m"), Fy=THEIRS.Quantity(400, "N")),
        lambda: Material({"Sy": Q(300, "N")}),
        lambda: Material({"Sy": Q(-300, "MPa")}),
        lambda: Material({"sy": Q(300, "MPa")}),
        lambda: Part(cycle={"Ma": Q(1, "N")}),
        lambda: Q(1, "furlong"),
    ],
)
def test_a_part_built_by_hand_is_checked_too(make):
    with pytest.raises(mdsl.ScriptError):
        make()


def test_truth_is_the_verdict():
    runs = [mdsl.run(SHAFT, T=Q(torque, "in-lb")) for torque in (1, 1e6)]
    assert [(bool(run), bool(run.results[0])) for run in runs] == [(True, True), (False, False)]


def surface():
    """Every public name, with the parameters of functions and the members of classes."""
    for module in (mdsl, plugin, testing):
        for name in sorted(module.__all__):
            item, members = getattr(module, name), []
            if inspect.isfunction(item):
                members = list(inspect.signature(item).parameters)
            elif (
                inspect.isclass(item)
                and item.__module__.startswith("mdsl")
                and not issubclass(item, Exception)
            ):
                own = {
                    each for base in item.__mro__ if base.__module__.startswith("mdsl") for each in vars(base)
                }
                fields = (
                    [each.name for each in dataclasses.fields(item)] if dataclasses.is_dataclass(item) else []
                )
                members = sorted(each for each in {*own, *fields} if not each.startswith("_"))
            yield f"{module.__name__}.{name}: {' '.join(members)}".rstrip(": ")


def test_every_released_name_is_still_there():
    """The file lists what was released. Add to it at each release, and never take a name out."""
    present = {name: members.split() for name, _, members in (line.partition(": ") for line in surface())}
    for line in (ROOT / "tests/public_surface.txt").read_text().splitlines():
        name, _, members = line.partition(": ")
        assert [each for each in present[name] if each in members.split()] == members.split(), name
