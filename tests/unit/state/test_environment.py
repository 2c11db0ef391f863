"""The parts of a running script."""

import pytest

from mdsl.errors import Source
from mdsl.evaluation.pending import Resolver
from mdsl.interpreter.loading import installed
from mdsl.interpreter.session import Session
from mdsl.parts.building import build_part
from mdsl.plugin import Working


def after(script, session=None):
    session = session or Session(installed())
    session.run(session.parse(Source("", script)))
    return session


def diameter(description):
    return build_part(description, Resolver(), Working()).segments[0].section.diameter.m_as("mm")


def test_an_earlier_part_is_kept_by_name_and_gets_a_size_that_is_solved_later():
    session = after('d = ? mm; part "in"; shaft d=2*d; part "out"; shaft d=d; assert d >= 15 mm; solve')
    assert diameter(session.environment.part_named("in")) == pytest.approx(30)
    assert diameter(session.environment.part_named("out")) == pytest.approx(15)
    assert session.environment.part_named("idler") is None


def test_a_copy_of_a_session_has_parts_of_its_own():
    first = after('part "in"; shaft d=20mm')
    after('shaft d=30mm; part "out"', first.copy())
    assert diameter(first.environment.part) == 20
    assert first.environment.part_named("out") is None
