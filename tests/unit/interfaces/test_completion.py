import random

import pytest

from helpers import KIT
from mdsl.errors import Source
from mdsl.interfaces.completion import complete
from mdsl.interpreter.loading import catalog_with, installed
from mdsl.interpreter.session import Session
from mdsl.output.highlighting import highlights


@pytest.mark.parametrize(
    ("typed", "offered", "withheld"),
    [
        ("sh", "shaft", "section"),
        ("x = 1; CH", "check", "cycle"),
        ("b = ", "solve", "load"),
        ("check ", "druckerprager", "hexagon"),
        ("section ", "hexagon", "length="),
        ("section hexagon ", "flats=", "d="),
        ("check goodman fin", "finish=", "n="),
        ("check goodman finish=", "machined", "width"),
        ("shaft d=5mm, ", "di=", "d="),
        ("shaft d=wi", "width", "shaft"),
        ("shaft d=5", "mm", "kN"),
        ("load T=5 k", "kNm", "kN"),
        ("check tresca n=2 ", "Sy=", "mm"),
        ("check tresca shear=5 ", "Sy=", "mm"),
        ("width -> ", "in", "width"),
        ("a.s", "s1", "shaft"),
        ('material "1020', '"AISI 1020 HR"', '"ASTM 25"'),
        ("force ", "Fy=", "width"),
        ("load T=1Nm, # torque\n  ", "P=", "T="),
        ("depth = 2 mm; shaft d=max(1 mm,\n de", "depth", "deflection"),
        ("width -> N/", "mm", "width"),
        ("x = 2*sq", "sqrt(", "shaft"),
        ("solve round=5", "mm", "n="),
        ('part "a # b"; sh', "shaft", "load"),
        ("material ", '"Kit polymer"', "shaft"),
    ],
)
def test_completion_knows_its_place(typed, offered, withheld):
    session = Session(catalog_with(KIT))
    session.run(session.parse(Source("", "width = 5 mm; stress sx=1MPa; a = principal")))
    choices = [each.text for each in complete(session.catalog, session.environment.variables, typed)[1]]
    assert (offered in choices, withheld in choices) == (True, False)


@pytest.mark.parametrize("typed", ["shaft d=5mm # a di", 'part "sh', "x = 5 mm."])
def test_nothing_is_offered_in_a_comment_or_a_text(typed):
    assert complete(installed(), {}, typed)[1] == []


def test_highlights_follow_the_reading_of_the_script():
    text = 'force = 5 kW / N; N = 2\r\nforce*5 kW / N -> hp # c\nforce "a'
    assert [(text[start:end], style) for start, end, style in highlights(installed(), (), text)] == [
        ("5 ", "number"), ("kW / N", "unit"), ("2", "number"), ("5 ", "number"), ("kW", "unit"),
        ("hp", "unit"), ("# c", "comment"), ("force", "command"), ('"a', "string"),
    ]  # fmt: skip


def test_any_text_can_be_completed_and_highlighted():
    pieces = ["check ", "material ", "a", "=", ".", "5", " mm", "(", ")", ",", "\n", '"', "->", "?", "#", "/"]
    rng = random.Random(5)
    for _ in range(400):
        text = "".join(rng.choices(pieces, k=rng.randint(0, 7)))
        assert complete(installed(), {}, text)[0] <= len(text)
        edges = [edge for start, end, _ in highlights(installed(), (), text) for edge in (start, end)]
        assert edges == sorted(edges)


def test_the_load_cases_are_offered_after_case():
    _, choices = complete(installed(), {}, "case jam; check tresca case=", ("run", "start"))
    assert [each.text for each in choices] == ["run", "start", "jam"]
