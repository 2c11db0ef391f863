"""What a plugin's command places must be something that the checks will read rightly."""

import math

import pytest

import mdsl
from expected import assert_fault, raised
from trial_plugins import LINE

KN = 'Q(1, "kN")'
LOAD = f"PointLoad(MIDDLE, Fy=-{KN})"
SCRIPT = f"{LINE}; force Fy=-10N, x=0.25m; mine; check rankine Sut=500MPa"


def placing(role, piece):
    return f"command(role={role!r}, place=lambda given, context: {piece})"


@pytest.mark.parametrize(
    ("role", "piece", "quoted"),
    [
        ("load", "PointLoad", ["PointLoad"]),
        ("load", f"Loading(point_loads=({LOAD},))", ["Loading"]),
        ("load", 'Pressure(Q(1, "MPa"))', ["Pressure"]),
        ("load", 'Stress(sx=Q(1, "MPa"))', ["Stress"]),
        ("item", "Material()", ["Material"]),
        ("item", "Verdict(0.5)", ["Verdict"]),
        ("item", 'Answer("pin", {})', ["Answer"]),
        ("load", f"[[{LOAD}]]", ["list"]),
        ("load", 'PointLoad(MIDDLE, Fy=Q(np.nan, "N"))', ["NaN", "Fy"]),
        ("load", "PointLoad(None)", ["None", "x"]),
        ("load", 'PointLoad(MIDDLE, Fy=Q([1, 2], "N"))', ["Fy", (2,)]),
        ("item", 'Thing(Q([1, 2, 3], "mm"))', ["Thing", (3,)]),
        ("load", f"PointLoad(MIDDLE, weight={KN})", ["weight", "Fy"]),
        ("load", f"PointLoad(MIDDLE, Fy={KN}, offset_z=MIDDLE)", ["Fy", "offset_z", "T"]),
        ("support", 'Support("A", MIDDLE)', ["A"]),
        ("support", "[Support(context.name, x) for x in (MIDDLE, MIDDLE / 2)]", ["C"]),
        ("support", 'Support(context.name, MIDDLE, stiffness=Q(-1, "N/mm"))', ["stiffness"]),
        ("support", 'Support(context.name, MIDDLE, pushed="up")', ["pushed"]),
        ("item", 'Notch(given={"kt": Q(3)}, x=MIDDLE)', ["kt"]),
        ("item", 'Notch("groove", x=MIDDLE)', ["NotchType"]),
        ("item", 'Notch(context.notch_kind("groove"), {"r": MIDDLE}, x=MIDDLE)', ["groove", "d"]),
    ],
)
def test_a_faulty_piece_names_its_command(plugins, role, piece, quoted):
    found = plugins.add(commands=placing(role, piece)).diagnostic(SCRIPT)
    assert_fault(found, "plugin", "mine", "mine", *quoted)


@pytest.mark.parametrize(
    ("faulty", "sound"),
    [
        (placing("load", "None"), placing("load", "[]")),
        (placing("support", "None"), placing("support", "[]")),
        (placing("load", 'Support("C", MIDDLE)'), placing("support", 'Support("C", MIDDLE)')),
        (
            placing("load", f"PointLoad(MIDDLE, Fy=-{KN}, weight=-{KN})"),
            placing("load", f"PointLoad(MIDDLE, Fy=-{KN}, weight={KN})"),
        ),
    ],
)
def test_so_does_one_whose_fault_has_no_value_to_quote(plugins, mended, faulty, sound):
    assert_fault(plugins.add(commands=faulty).diagnostic(SCRIPT), "plugin", "mine", "mine")
    assert mended.add(commands=sound).run(SCRIPT).results


@pytest.mark.parametrize(("factor", "code"), [("Q(0.5)", "out-of-range"), ('Q(3, "mm")', "dimension")])
def test_a_notchs_factor_has_the_range_of_the_commands(plugins, factor, code):
    plugins.add(commands=placing("item", f'Notch(given={{"Kt": {factor}}}, x=MIDDLE)'))
    found = raised(mdsl.ScriptError, plugins.run, SCRIPT)
    assert_fault(found, code, "mine", "Kt")
    if code == "out-of-range":
        assert (found.values["limit"], found.values["value"]) == (1, 0.5)


@pytest.mark.parametrize(
    ("definitions", "piece", "quoted"),
    [
        ("", 'Thing([given["a"]])', ["Thing", "value", "list"]),
        ("@dataclass(frozen=True)\nclass Own:\n    k: int = field(init=False, default=1)", "Own()", ["Own"]),
    ],
)
def test_an_items_rows_must_be_ones_that_can_be_picked(plugins, definitions, piece, quoted):
    plugins.add(definitions, commands=f"command(parameters=SIZE, place=lambda given, context: {piece})")
    found = plugins.diagnostic(f"{LINE}; mine a=a; check", a=mdsl.Q([1, 2], "mm"))
    assert_fault(found, "plugin", "mine a=a", "mine", *quoted)


def test_a_load_may_take_its_rows_from_the_part(plugins):
    weight = 'context.part.segments[0].section.A * Q(1, "MPa")'
    plugins.add(commands=placing("load", f"[PointLoad(MIDDLE, Fy=-{weight}, weight={weight}), Thing()]"))
    run = plugins.run("shaft d=d; mine; r = reactions", d=mdsl.Q([2, 4], "mm"))
    assert run["r"].root.Fy.m_as("N") == pytest.approx([math.pi, 4 * math.pi])


def test_a_command_may_place_two_supports(plugins):
    pair = '[Support(context.name, 0 * MIDDLE), Support(context.name + "2", MIDDLE)]'
    run = plugins.add(commands=placing("support", pair)).run("mine; force Fy=-1N, x=0.1m; r = reactions")
    assert [run["r"].A.Fy.m_as("N"), run["r"].A2.Fy.m_as("N")] == pytest.approx([0.8, 0.2])


@pytest.mark.parametrize("question", ["reactions", "deflection"])
@pytest.mark.parametrize(
    ("declaration", "use"),
    [
        (placing("item", LOAD), "mine"),
        (
            f'extension(parameters=(Parameter("a", LENGTH, "a"),), place=lambda *_: {LOAD})',
            "bearing x=2m, a=1mm",
        ),
    ],
)
def test_a_load_from_an_item_is_not_passed_over(plugins, mended, declaration, use, question):
    script = f"{LINE}; force Fy=1N, x=0.2m; {use}; {question}"
    assert_fault(plugins.add(commands=declaration).diagnostic(script), "plugin", use, use.split()[0])
    assert mended.add(commands=declaration.replace(LOAD, "Thing()")).run(script).results


@pytest.mark.parametrize(
    ("declaration", "statements"),
    [
        (
            placing("item", 'Notch(given={"Kt": Q(2)}, x=Q(2, "m"))'),
            "distributed wy=-1N/m; mine; r = reactions",
        ),
        (
            placing("load", 'DistributedLoad(wy=Q(-1, "N/m"))'),
            "L = ? m; mine; notch Kt=2, x=L; r = reactions; assert L >= 2 m; solve",
        ),
    ],
)
def test_reactions_take_the_part_to_be_as_long_as_a_check_does(plugins, declaration, statements):
    run = plugins.add(commands=declaration).run(f"shaft d=20mm; force Fy=0, x=1m; {statements}")
    assert run["r"].root.Fy.m_as("N") == pytest.approx(2)
