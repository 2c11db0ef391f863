"""What a plugin's command or criterion answers must be a verdict for each row, and fit to be shown."""

import pytest

import mdsl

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


def with_factor(plugins, n):
    return plugins.add(
        commands=asking(f'Answer("mine", {{"n": {n}}}, required=1)'), criteria=assessing(f"Verdict({n})")
    )


@pytest.mark.parametrize("use", ["mine a=a", "check mine a=a"])
@pytest.mark.parametrize("size", [mdsl.Q(1, "mm"), SIZES])
@pytest.mark.parametrize("n", ["np.array([2.0, 3.0])", "np.array([])", "np.ones((3, 1))"])
def test_a_factor_of_another_shape_than_the_rows_is_refused(plugins, n, size, use):
    assert "mine must give one value" in with_factor(plugins, n).error(use, a=size)


@pytest.mark.parametrize(
    "answer",
    ['Answer("mine", {}, ok=np.array([], bool))', 'Answer("mine", {"A": Answer("A", {"v": np.ones(4)})})'],
)
def test_so_is_an_ok_or_a_field(plugins, answer):
    assert "must give one value" in plugins.add(commands=asking(answer)).error("mine a=1mm")


def test_a_duty_and_a_history_have_one_verdict(plugins):
    duty = "assess_duty=lambda cases, work: Verdict(np.full(len(cases), 2.0))"
    history = "assess_history=lambda part, *_: Verdict(np.full(part.rows, 2.0))"
    plugins.add(criteria=f"criterion({duty}, {history})")
    script = "shaft d=9mm; load T=a*1N; check mine"
    assert "must give one value" in plugins.error(f"case p a=1mm; case q a=2mm; {script}")
    with pytest.raises(mdsl.PluginError, match="one n for the whole history"):
        mdsl.run_history(script, {"a": SIZES}, plugins=plugins.paths)


@pytest.mark.parametrize("use", ["mine a=a", "check mine a=a"])
@pytest.mark.parametrize(
    "n", ['np.max(500 * si(given["a"]))', '1e6 * si(given["a"]) * np.mean(si(given["a"]))']
)
def test_rows_that_are_mixed_are_refused(plugins, n, use):
    assert "np.maximum" in with_factor(plugins, n).error(use, a=SIZES)
    # The first instant would be taken for the worst, and it passes.
    with pytest.raises(mdsl.PluginError, match="by itself"):
        mdsl.run_history(use, {"a": SIZES}, plugins=plugins.paths)


@pytest.mark.parametrize("script", ["solve mine a=?", "mine a=?; solve"])
def test_so_are_the_trials_of_solve(plugins, script):
    assert "np.maximum" in with_factor(plugins, 'np.max(500 * si(given["a"]))').error(script)


def test_so_is_one_ok_or_one_value_of_a_function_for_rows_that_differ(plugins):
    plugins.add(
        commands=asking('Answer("mine", {}, ok=np.any(given["a"] > Q(2, "mm")))'),
        functions='function(name="top", evaluate=np.max)',
    )
    assert "command mine gives another result" in plugins.error("mine a=a", a=SIZES)
    assert "function top gives another result" in plugins.error("b = top(a)", a=SIZES)


def test_one_factor_may_stand_for_rows_that_it_does_not_depend_on(plugins):
    run = with_factor(plugins, "2").run("mine a=a; check mine a=a", a=SIZES)
    assert run.ok and [each.n.magnitude for each in run.results] == [2, 2]


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        ('Answer("mine", {"ok": False})', "field named ok"),
        ("Answer(None, {})", "a text as the title"),
        ('Answer("mine", {"model": "6208"})', "real number for model, not str"),
        ('Answer("mine", {"v": None})', "not NoneType"),
        ('Answer("mine", {"v": Q(np.array(1j))})', "real number for v"),
        ('Answer("mine", {"s0": 0.5}, margins=["s0"])', "Margin objects"),
        ('Answer("mine", {}, tables=[Table([1], [[2]])])', "texts as the columns"),
        ('Answer("mine", {}, tables=[Table(["a"], [[Thing()]])])', "type Thing in a table"),
        ('Answer("mine", {}, figures=[Chart("", "", "", [Curve("", [1], [1])])])', "quantities for x and y"),
        (
            'Answer("mine", {}, figures=[Chart("", "", "", [Curve("", Q([1]), Q([1, 2]))])])',
            "differ in length",
        ),
    ],
)
def test_what_cannot_be_shown_names_its_command(plugins, answer, message):
    error = plugins.add(commands=asking(answer)).error("mine a=1mm")
    assert "command mine" in error and message in error


def test_one_name_needs_no_tuple_round_it(plugins):
    verdict = 'Verdict(2, {"tau": 7, "s0": 0.5}, shown=("tau"), also=("s0"), notes="dry")'
    (result,) = plugins.add(criteria=assessing(verdict)).run("check mine a=1mm").results
    assert (result.ok, result.assumptions, "tau = 7" in repr(result)) == (False, ["dry"], True)


@pytest.mark.parametrize("use", ["mine a=1mm", "check mine a=1mm"])
def test_an_array_of_one_factor_is_that_factor(plugins, cli, use):
    done = cli("-c", use, "--json", "--plugin", *with_factor(plugins, "np.array([2.0])").paths)
    assert done.status == 0 and '"value": 2.0' in done.out


def test_a_chart_on_the_worksheet_is_checked_too(plugins):
    chart = 'work.chart(Chart("", "", "", [Curve("", np.ones(2), np.ones(2))]))'
    (result,) = plugins.add(criteria=assessing(f"{chart} or Verdict(2)")).run("check mine a=1mm").results
    with pytest.raises(mdsl.PluginError, match="criterion mine must give quantities"):
        list(result.charts)


def test_a_field_called_value_is_not_taken_for_the_size_that_solve_finds(plugins):
    plugins.add(criteria=assessing('Verdict(500 * si(given["a"]), {"value": 8, "exact": 9})'))
    found = plugins.run("s = solve mine a=?")["s"]
    assert [found.value.m_as("mm"), found.exact.m_as("mm")] == pytest.approx([2, 2])


@pytest.mark.parametrize(
    ("given", "said"),
    [
        ("Kt=Q([2, 3])", "must give one value for Kt"),
        ('Kt=Q(2), radius=Q(-1, "mm")', "gave a negative radius"),
    ],
)
def test_a_notch_is_named_if_its_factors_cannot_be_right(plugins, given, said):
    plugins.add(
        notches=f'NotchType(name="mine", help="A trial.", concentration=lambda *_: Concentration({given}))'
    )
    with pytest.raises(mdsl.MdslError, match=f"notch mine {said}"):
        plugins.run("material Sut=500MPa; shaft d=20mm; notch mine; load M=50Nm; check goodman Se=200MPa")


def test_a_plain_ok_names_no_instant_as_the_worst(plugins):
    plugins.add(commands=asking('Answer("mine", {}, ok=given["a"] <= Q(7, "mm"))'))
    shown = repr(mdsl.run_history("mine a=a", {"a": SIZES}, plugins=plugins.paths))
    assert "each of the 3 instants" in shown
    assert "the worst" not in shown


def test_the_part_of_an_answer_must_be_a_part(plugins):
    assert "must give a Part" in plugins.add(commands=asking('Answer("mine", {}, part=3)')).error(
        "mine a=1mm"
    )
