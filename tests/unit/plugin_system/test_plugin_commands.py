"""Commands, functions and material properties from a plugin, and whose name wins."""

import numpy as np
import pytest

import mdsl
from expected import assert_fault, quotes, raised
from helpers import words

SEALS = """
from dataclasses import dataclass
from mdsl.plugin import *

@dataclass(frozen=True)
class Seal:
    name: str
    x: Quantity
    life: Quantity
    maker: str

def seal(given, context):
    require(si(given["life"]) > 60, "a life of {life} is too short", life=given["life"])
    return Seal(context.name, context.part.support(given["on"]).x, given["life"], given.get("maker", ""))

def assess(part, given, work):
    (only,) = part.items_of(Seal)
    return Verdict(only.life / given["time"], {"x": only.x}, where=f"{only.name} by {only.maker}")

def weight(given, context):
    section = context.part.segments[0].section
    return DistributedLoad(wy=-section.A * context.part.material.need("density", "weight") * Q(10, "m/s^2"))

def count(given, context):
    return Answer("count", {"loads": Q(len(context.part.point_loads))}, ("loads",))

def simple(name, place, **more):
    return Command(name=name, help="A trial.", place=place, **more)

@hookimpl
def mdsl_commands():
    life, maker = Parameter("life", TIME, "life", required=True), Parameter("maker", TEXT, "maker")
    return [
        simple("seal", seal, parameters=(Parameter("on", SUPPORT, "bearing", required=True), life, maker)),
        simple("weight", weight, role="load"),
        simple("steady", lambda given, context: Support(context.name, given["x"]), role="support", parameters=(Parameter("x", LENGTH, "place"),), forms=(any_of("x"),)),
        simple("scratch", lambda given, context: Notch(given={"Kt": Q(4)}, x=Q(0.5, "m"))),
        simple("sneak", lambda given, context: PointLoad(Q(0, "m"))),
        simple("crash", lambda given, context: 1 / 0),
        simple("loose", lambda given, context: object()),
        Command(name="count", help="A trial.", role="question", answer=count),
        Extension(name="bearing", help="A sealed one.", parameters=(Parameter("sealed", TIME, "life"),),
                  place=lambda given, context: Seal(context.name, given["x"], given["sealed"], "us")),
    ]

@hookimpl
def mdsl_criteria():
    return [Criterion(name="seals", help="A trial.", assess=assess, parameters=(Parameter("time", TIME, "time", required=True),))]

@hookimpl
def mdsl_properties():
    return [Parameter("Yt", STRESS, "strength across the fibres", above=0), Parameter("Se", STRESS, "endurance limit", above=0)]

@hookimpl
def mdsl_theories():
    return [Theory(name="across", help="A trial.", needs=("Yt",), equivalent=lambda stress, *_: stress.s1)]

@hookimpl
def mdsl_materials():
    return [MaterialEntry(name="laminate", values={"Yt": Q(40, "MPa")}, basis="typical", source="a trial")]
"""
TAKEN = """
from mdsl.plugin import *

@hookimpl
def mdsl_theories():
    return [Theory(name="vonmises", help="Twice s1.", needs=("Sy",), equivalent=lambda stress, *_: 2 * stress.s1)]

@hookimpl
def mdsl_functions():
    return [Function(name="abs", help="Twice.", evaluate=lambda x: 2 * x)]

@hookimpl
def mdsl_commands():
    return [Command(name="disc", help="Nothing.", place=lambda given, context: None)]
"""
LINE = "shaft d=20mm; bearing x=0; bearing x=1m"


@pytest.fixture
def run(tmp_path):
    def run(script, *plugins, **values):
        paths = [tmp_path / f"plugin{index}.py" for index, _ in enumerate(plugins or [SEALS])]
        for path, code in zip(paths, plugins or [SEALS], strict=True):
            path.write_text(code)
        return mdsl.run(script, plugins=paths, **values)

    return run


def test_an_item_names_a_support_and_a_criterion_reads_it(run):
    (result,) = run(
        f'{LINE}; seal S on=B, life=3hr, maker="Acme"; clear loads; check seals time=90min'
    ).results
    assert (result.n.magnitude, result.x.m_as("m"), result.where) == (pytest.approx(2), 1, "S by Acme")


def test_an_item_takes_rows_and_the_unknown(run):
    script = f"{LINE}; seal on=A, life=?; solve seals time=t, n=2"
    assert run(script, t=mdsl.Q([1, 5], "hr")).results[0].exact.m_as("hr") == pytest.approx([2, 10])


def test_an_extension_adds_arguments_to_a_built_in_command(run):
    (result,) = run("bearing x=0; bearing x=2m, sealed=4hr; check seals time=1hr").results
    assert (result.n.magnitude, result.where) == (pytest.approx(4), "B by us")


def test_a_load_sees_the_section_and_goes_with_clear_loads(run):
    script = f"{LINE}; weight; material density=8000kg/m^3; a = reactions; clear loads; force Fy=-2N, x=0; b = reactions"
    found = run(script)
    assert found["a"].A.Fy.m_as("N") == pytest.approx(np.pi * 0.01**2 * 8000 * 10 / 2)
    assert found["b"].B.Fy.m_as("N") == 0


def test_a_support_and_a_notch_act_as_built_in_ones(run):
    script = (
        "shaft d=20mm; steady x=0; steady x=1m; force Fy=-100N, x=0.5m; scratch; check rankine Sut=400MPa"
    )
    assert run(script).results[0].n.magnitude == pytest.approx(400 / (4 * 32 * 25e3 / (np.pi * 20**3)))


def test_a_question_is_shown_and_can_be_kept(run):
    found = run(f"{LINE}; force Fy=1N, x=0; count; force Fy=1N, x=1m; c = count")
    assert [each.loads.magnitude for each in found.results] == [1, 2]
    assert "loads = 2" in repr(found["c"])


@pytest.mark.parametrize(
    ("script", "code", "marked", "quoted"),
    [
        ("seal on=C, life=1hr", "unknown-name", "C", ["C", "A", "B"]),
        ("seal on=A, life=1mm", "dimension", "1mm", ["life"]),
        ("seal on=A, life=1hr, maker=Acme", "argument", "Acme", ["maker"]),
        ("seal S on=A, life=1hr; force S Fy=1N, x=0", "part", "S", ["S"]),
        ("seal on=A, life=1s; check seals time=1hr", "out-of-range", "seal on=A, life=1s", ["1 s"]),
        ("steady", "argument", "steady", ["x"]),
        ("sneak; count", "plugin", "sneak", ["sneak", 'role="load"']),
        ("crash; count", "plugin", "crash", ["crash", "ZeroDivisionError"]),
        ("loose; count", "plugin", "loose", ["loose", "object"]),
        ("s = seal on=A, life=1hr", "syntax", "seal on=A, life=1hr", ["seal"]),
    ],
)
def test_mistakes_are_named(run, script, code, marked, quoted):
    found = raised(mdsl.MdslError, run, f"{LINE}; {script}")
    assert_fault(found, code, marked)
    assert quotes(words(found), *quoted)


def test_a_plugins_name_outranks_a_built_in_one_with_a_warning_where_it_is_used(run):
    found = run(
        "stress sx=100MPa; check vonmises Sy=400MPa\na = abs(3)\ndisc\ncheck mises Sy=400MPa; check Sy=400MPa",
        TAKEN,
    )
    assert [each.n.magnitude for each in found.results] == pytest.approx([2, 4, 4])
    assert found["a"].magnitude == 6
    assert [(each.line, each.topic) for each in found.diagnostics] == [
        (line, "built-in-outranked") for line in (1, 2, 3)
    ]


@pytest.mark.parametrize(
    ("use", "marked", "name"),
    [
        ("stress sx=1MPa; check vonmises Sy=9MPa", "vonmises", "vonmises"),
        ("abs(1)", "abs(1)", "abs"),
        ("disc", "disc", "disc"),
    ],
)
def test_two_plugins_with_one_name_are_refused_only_where_it_is_used(run, use, marked, name):
    assert run("stress sx=1MPa; check tresca Sy=9MPa", TAKEN, TAKEN).ok
    assert_fault(
        raised(mdsl.PluginError, run, use, TAKEN, TAKEN), "plugin", marked, name, "plugin0", "plugin1"
    )


def test_a_reserved_word_cannot_be_taken(run):
    found = raised(mdsl.PluginError, run, "1", TAKEN.replace('"disc"', '"check"'))
    assert_fault(found, "plugin", None, "plugin0", "check")


@pytest.mark.parametrize(
    "script",
    ["material Yt=40MPa; check across", 'material "laminate"; check across', "check across Yt=40MPa"],
)
def test_a_plugin_adds_a_material_property(run, script):
    assert run(f"stress sx=10MPa; {script}").results[0].n.magnitude == pytest.approx(4)


def test_a_materials_property_stands_for_a_criterions_argument(run):
    script = (
        "material Sut=600MPa, Sy=500MPa, Se=150MPa; cycle sx_a=50MPa; check goodman; check goodman Se=100MPa"
    )
    assert [each.n.magnitude for each in run(script).results] == pytest.approx([3, 2])
