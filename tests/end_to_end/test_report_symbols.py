"""A symbol in a report means what the declaration that owns it says."""

import pytest

TEETH = """
FACTORS = (Parameter("Kv", NUMBER, "dynamic factor", 1.2), Parameter("J", NUMBER, "geometry factor; from a chart", 0.3))

def rate(work):
    work.heading("Gear teeth")
    work.step("P", "A*Kv/J", A=2.0)
    return work.step("n", "P*E*Y", E=1.0, Y=1.0)
"""
OWNERS = {
    "check mine": {"criteria": 'criterion(parameters=FACTORS, meanings={"Y": "form factor"}, assess=lambda part, given, work: Verdict(rate(work)))'},
    "mine": {"commands": 'question(parameters=FACTORS, meanings={"Y": "form factor"}, answer=lambda given, context: Answer("mine", {"n": rate(context.work)}))'},
}  # fmt: skip


@pytest.mark.parametrize("statement", OWNERS)
def test_a_plugins_symbols_have_its_own_meanings_and_never_the_cores(plugins, tmp_path, statement):
    plugins.add(TEETH, **OWNERS[statement]).run(statement).report(tmp_path / "r.md")
    working = (tmp_path / "r.md").read_text().partition("Gear teeth")[2]
    assert r"${K}_{\mathrm{v}}$: dynamic factor" in working
    assert "${J}$: geometry factor;" in working
    assert "${Y}$: form factor" in working
    # Neither is declared, and E is no modulus, since it has no unit.
    assert "${A}$: given as 2" in working
    assert "${E}$: given as 1" in working
    assert "axial load" not in working


def test_a_plugins_parameter_does_not_rename_the_cores_symbol(plugins):
    assess = "lambda part, given, work: Verdict(rate(work))"
    run = plugins.add(TEETH, criteria=f"criterion(parameters=FACTORS, assess={assess})").run(
        "shaft d=20mm; load T=10Nm; check mine"
    )
    meanings = [step.meanings["J"] for step in run.results[0].steps if "J" in step.meanings]
    assert meanings == ["torsion constant", "geometry factor"]
