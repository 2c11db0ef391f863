"""A plugin's command may place a notch of a known shape, or one that counts only in fatigue."""

import pytest

import mdsl

PLUGIN = """
from mdsl.plugin import Command, Concentration, Notch, NotchType, Q, hookimpl

RUST = NotchType(
    name="rust", help="Rust.", fatigue_only=True, concentration=lambda *_: Concentration(Kt=Q(4))
)

@hookimpl
def mdsl_commands():
    def slot(given, context):
        return Notch(context.notch_kind("keyseat"), {"cutter": "endmill"})

    return [
        Command(name="slot", help="A slot.", place=slot),
        Command(name="rust", help="Rust.", place=lambda given, context: Notch(RUST)),
    ]
"""


@pytest.mark.parametrize(("command", "static", "fatigue"), [("slot", 2.14, 2.14), ("rust", 1, 4)])
def test_the_factor_that_each_check_applies(tmp_path, command, static, fatigue):
    (tmp_path / "marks.py").write_text(PLUGIN)
    script = "material Sut=600MPa, Sy=450MPa; shaft d=40mm; load M=100Nm; {}; check notch=apply; check goodman Se=200MPa"
    plain, notched = (
        [
            each.n.magnitude
            for each in mdsl.run(script.format(it), plugins=[tmp_path / "marks.py"]).results[-2:]
        ]
        for it in ("", command)
    )
    assert plain == pytest.approx([notched[0] * static, notched[1] * fatigue])
