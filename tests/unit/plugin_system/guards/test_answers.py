"""What a plugin's command or criterion answers must be a verdict for each row, and fit to be shown."""

import pytest

import mdsl
from expected import assert_fault, quotes, raised

SIZES = mdsl.Q([3, 1, 2], "mm")


def asking(answer):
    return f"question(parameters=SIZE, answer=lambda given, context: {answer})"


@pytest.mark.parametrize("beside", ["", "stress sx=1MPa*a/(1 mm); check Sy=9MPa;"])
def test_solve_meets_a_plain_ok(plugins, beside):
    plugins.add(commands=asking('Answer("mine", {}, ok=given["a"] <= Q(7, "mm"))'))
    run = plugins.run(f"a = ? mm; mine a=a; {beside} s = solve")
    assert run.ok and run["s"].exact.m_as("mm") == pytest.approx(7)


def assessing(verdict):
    return f"criterion(parameters=SIZE, assess=lambda part, given, work: {verdict})"


def assert_mixes_rows(found, marked, name):
    assert_fault(found, "plugin", marked, name)
    assert quotes(found.help, "np.maximum")


def with_factor(plugins, n):
    return plugins.add(
        commands=asking(f'Answer("mine", {{"n": {n}}}, required=1)'), criteria=assessing(f"Verdict({n})")
    )


@pytest.mark.parametrize("use", ["mine a=a", "check mine a=a"])
@pytest.mark.parametrize("size", [mdsl.Q(1, "mm"), SIZES])
@pytest.mark.parametrize(
    ("n", "shape"), [("np.array([2.0, 3.0])", (2,)), ("np.array([])", (0,)), ("np.ones((3, 1))", (3, 1))]
)
def test_a_factor_of_another_shape_than_the_rows_is_refused(plugins, n, shape, size, use):
    assert_fault(with_factor(plugins, n).diagnostic(use, a=size), "plugin", use, "mine", "n", shape)


@pytest.mark.parametrize(
    ("answer", "name", "shape"),
    [
        ('Answer("mine", {}, ok=np.array([], bool))', "ok", (0,)),
        ('Answer("mine", {"A": Answer("A", {"v": np.ones(4)})})', "v", (4,)),
    ],
)
def test_so_is_an_ok_or_a_field(plugins, answer, name, shape):
    found = plugins.add(commands=asking(answer)).diagnostic("mine a=1mm")
    assert_fault(found, "plugin", "mine a=1mm", "mine", name, shape)


def test_a_duty_and_a_history_have_one_verdict(plugins, mended):
    duty = "assess_duty=lambda cases, work: Verdict(np.full(len(cases), 2.0))"
    history = "assess_history=lambda part, *_: Verdict(np.full(part.rows, 2.0))"
    plugins.add(criteria=f"criterion({duty}, {history})")
    script = "shaft d=9mm; load T=a*1N; check mine"
    found = plugins.diagnostic(f"case p a=1mm; case q a=2mm; {script}")
    assert_fault(found, "plugin", "check mine", "mine", "n", (2,))
    found = raised(mdsl.PluginError, mdsl.run_history, script, {"a": SIZES}, plugins=plugins.paths)
    assert_fault(found, "plugin", "check mine", "mine", "n")
    mended.add(criteria=f"criterion({duty}, assess_history=lambda *_: Verdict(2.0))")
    assert mdsl.run_history(script, {"a": SIZES}, plugins=mended.paths).ok


@pytest.mark.parametrize("use", ["mine a=a", "check mine a=a"])
@pytest.mark.parametrize(
    "n", ['np.max(500 * si(given["a"]))', '1e6 * si(given["a"]) * np.mean(si(given["a"]))']
)
def test_rows_that_are_mixed_are_refused(plugins, n, use):
    in_rows = with_factor(plugins, n).diagnostic(use, a=SIZES)
    # The first instant would be taken for the worst, and it passes.
    in_history = raised(mdsl.PluginError, mdsl.run_history, use, {"a": SIZES}, plugins=plugins.paths)
    for found in (in_rows, in_history):
        assert_mixes_rows(found, use, "mine")


@pytest.mark.parametrize(
    ("script", "marked"), [("solve mine a=?", "solve mine a=?"), ("mine a=?; solve", "mine a=?")]
)
def test_so_are_the_trials_of_solve(plugins, script, marked):
    assert_mixes_rows(with_factor(plugins, 'np.max(500 * si(given["a"]))').diagnostic(script), marked, "mine")


def test_so_is_one_ok_or_one_value_of_a_function_for_rows_that_differ(plugins):
    plugins.add(
        commands=asking('Answer("mine", {}, ok=np.any(given["a"] > Q(2, "mm")))'),
        functions='function(name="top", evaluate=np.max)',
    )
    assert_mixes_rows(plugins.diagnostic("mine a=a", a=SIZES), "mine a=a", "mine")
    assert_mixes_rows(plugins.diagnostic("b = top(a)", a=SIZES), "top(a)", "top")


def test_one_factor_may_stand_for_rows_that_it_does_not_depend_on(plugins):
    run = with_factor(plugins, "2").run("mine a=a; check mine a=a", a=SIZES)
    assert run.ok and [each.n.magnitude for each in run.results] == [2, 2]


@pytest.mark.parametrize(
    ("answer", "slip", "mend", "quoted"),
    [
        ('Answer("mine", {"%s": False})', "ok", "v", ["ok"]),
        ("Answer(%s, {})", "None", '"mine"', []),
        ('Answer("mine", {"model": %s})', '"6208"', "6208", ["model", "str"]),
        ('Answer("mine", {"v": %s})', "None", "1", ["v", "NoneType"]),
        ('Answer("mine", {"v": Q(np.array(%s))})', "1j", "1.0", ["v"]),
        ('Answer("mine", {"s0": 0.5}, margins=[%s])', '"s0"', 'Margin("s0", 1)', ["Margin"]),
        ('Answer("mine", {}, tables=[Table([%s], [[2]])])', "1", '"a"', []),
        ('Answer("mine", {}, tables=[Table(["a"], [[%s]])])', "Thing()", "2", ["Thing"]),
        (
            'Answer("mine", {}, figures=[Chart("", "", "", [Curve("", %s)])])',
            "[1], [1]",
            "Q([1]), Q([1])",
            [],
        ),
        ('Answer("mine", {}, figures=[Chart("", "", "", [Curve("", Q([1]), Q(%s))])])', "[1, 2]", "[1]", []),
    ],
)
def test_what_cannot_be_shown_names_its_command(plugins, mended, answer, slip, mend, quoted):
    found = plugins.add(commands=asking(answer % slip)).diagnostic("mine a=1mm")
    assert_fault(found, "plugin", "mine a=1mm", "mine", *quoted)
    assert mended.add(commands=asking(answer % mend)).run("mine a=1mm").results


def test_one_name_needs_no_tuple_round_it(plugins):
    verdict = 'Verdict(2, {"tau": 7, "s0": 0.5}, shown=("tau"), also=("s0"), notes="dry")'
    (result,) = plugins.add(criteria=assessing(verdict)).run("check mine a=1mm").results
    assert (result.ok, result.assumptions, "tau = 7" in repr(result)) == (False, ["dry"], True)


@pytest.mark.parametrize("use", ["mine a=1mm", "check mine a=1mm"])
def test_an_array_of_one_factor_is_that_factor(plugins, cli, use):
    done = cli("-c", use, "--json", "--plugin", *with_factor(plugins, "np.array([2.0])").paths)
    assert done.status == 0 and '"value": 2.0' in done.out


def test_a_chart_on_the_worksheet_is_checked_too(plugins, mended):
    def charts(plugins, values):
        chart = f'work.chart(Chart("", "", "", [Curve("", {values}, {values})]))'
        (result,) = plugins.add(criteria=assessing(f"{chart} or Verdict(2)")).run("check mine a=1mm").results
        return lambda: list(result.charts)

    assert_fault(
        raised(mdsl.PluginError, charts(plugins, "np.ones(2)")), "plugin", "check mine a=1mm", "mine"
    )
    assert len(charts(mended, "Q(np.ones(2))")()) == 1


def test_a_field_called_value_is_not_taken_for_the_size_that_solve_finds(plugins):
    plugins.add(criteria=assessing('Verdict(500 * si(given["a"]), {"value": 8, "exact": 9})'))
    found = plugins.run("s = solve mine a=?")["s"]
    assert [found.value.m_as("mm"), found.exact.m_as("mm")] == pytest.approx([2, 2])


@pytest.mark.parametrize(
    ("given", "code", "name"),
    [
        ("Kt=Q([2, 3])", "plugin", "Kt"),
        ('Kt=Q(2), radius=Q(-1, "mm")', "out-of-range", "radius"),
    ],
)
def test_a_notch_is_named_if_its_factors_cannot_be_right(plugins, given, code, name):
    plugins.add(
        notches=f'NotchType(name="mine", help="A trial.", concentration=lambda *_: Concentration({given}))'
    )
    script = "material Sut=500MPa; shaft d=20mm; notch mine; load M=50Nm; check goodman Se=200MPa"
    assert_fault(raised(mdsl.MdslError, plugins.run, script), code, "notch mine", "mine", name)


def test_a_plain_ok_names_no_instant_as_the_worst(plugins):
    plugins.add(commands=asking('Answer("mine", {}, ok=given["a"] <= Q(7, "mm"))'))
    shown = repr(mdsl.run_history("mine a=a", {"a": SIZES}, plugins=plugins.paths))
    assert "each of the 3 instants" in shown
    assert "the worst" not in shown


def test_the_part_of_an_answer_must_be_a_part(plugins):
    found = plugins.add(commands=asking('Answer("mine", {}, part=3)')).diagnostic("mine a=1mm")
    assert_fault(found, "plugin", "mine a=1mm", "mine", "Part")
