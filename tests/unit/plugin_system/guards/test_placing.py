"""What a plugin's command places must be something that the checks will read rightly."""

import math

import pytest

import mdsl
from trial_plugins import LINE

KN = 'Q(1, "kN")'
LOAD = f"PointLoad(MIDDLE, Fy=-{KN})"
SCRIPT = f"{LINE}; force Fy=-10N, x=0.25m; mine; check rankine Sut=500MPa"


def placing(role, piece):
    return f"command(role={role!r}, place=lambda given, context: {piece})"


@pytest.mark.parametrize(
    ("role", "piece", "message"),
    [
        ("load", "None", "placed nothing"),
        ("support", "None", "placed nothing"),
        ("load", "PointLoad", "placed the class PointLoad"),
        ("load", f"Loading(point_loads=({LOAD},))", "of type Loading"),
        ("load", 'Pressure(Q(1, "MPa"))', "of type Pressure"),
        ("load", 'Stress(sx=Q(1, "MPa"))', "of type Stress"),
        ("item", "Material()", "of type Material"),
        ("item", "Verdict(0.5)", "of type Verdict"),
        ("item", 'Answer("pin", {})', "of type Answer"),
        ("load", f"[[{LOAD}]]", "of type list"),
        ("load", 'Support("C", MIDDLE)', "cannot place a support"),
        ("load", 'PointLoad(MIDDLE, Fy=Q(np.nan, "N"))', "NaN or infinity for Fy"),
        ("load", "PointLoad(None)", "None for x"),
        ("load", 'PointLoad(MIDDLE, Fy=Q([1, 2], "N"))', "one value for each row in Fy"),
        ("item", 'Thing(Q([1, 2, 3], "mm"))', "keep several values in a tuple"),
        ("load", f"PointLoad(MIDDLE, weight={KN})", "a weight but no Fy"),
        ("load", f"PointLoad(MIDDLE, Fy=-{KN}, weight=-{KN})", "negative weight"),
        ("load", f"PointLoad(MIDDLE, Fy={KN}, offset_z=MIDDLE)", "Fy with offset_z, but no T"),
        ("support", 'Support("A", MIDDLE)', "cannot call a support A"),
        ("support", "[Support(context.name, x) for x in (MIDDLE, MIDDLE / 2)]", "cannot call a support C"),
        ("support", 'Support(context.name, MIDDLE, stiffness=Q(-1, "N/mm"))', "not positive"),
        ("support", 'Support(context.name, MIDDLE, pushed="up")', "for pushed"),
        ("item", 'Notch(given={"kt": Q(3)}, x=MIDDLE)', "no argument kt"),
        ("item", 'Notch("groove", x=MIDDLE)', "context.notch_kind"),
        ("item", 'Notch(context.notch_kind("groove"), {"r": MIDDLE}, x=MIDDLE)', "groove needs d"),
    ],
)
def test_a_faulty_piece_names_its_command(plugins, role, piece, message):
    error = plugins.add(commands=placing(role, piece)).error(SCRIPT)
    assert "command mine" in error and message in error


@pytest.mark.parametrize(("factor", "message"), [("Q(0.5)", "at least 1"), ('Q(3, "mm")', "plain number")])
def test_a_notchs_factor_has_the_range_of_the_commands(plugins, factor, message):
    plugins.add(commands=placing("item", f'Notch(given={{"Kt": {factor}}}, x=MIDDLE)'))
    with pytest.raises(mdsl.ScriptError, match=message):
        plugins.run(SCRIPT)


@pytest.mark.parametrize(
    ("definitions", "piece", "message"),
    [
        ("", 'Thing([given["a"]])', "rows in a list"),
        ("@dataclass(frozen=True)\nclass Own:\n    k: int = field(init=False, default=1)", "Own()", "init="),
    ],
)
def test_an_items_rows_must_be_ones_that_can_be_picked(plugins, definitions, piece, message):
    plugins.add(definitions, commands=f"command(parameters=SIZE, place=lambda given, context: {piece})")
    assert message in plugins.error(f"{LINE}; mine a=a; check", a=mdsl.Q([1, 2], "mm"))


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
def test_a_load_from_an_item_is_not_passed_over(plugins, declaration, use, question):
    error = plugins.add(commands=declaration).error(f"{LINE}; force Fy=1N, x=0.2m; {use}; {question}")
    assert "cannot place a load" in error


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
