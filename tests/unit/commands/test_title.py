"""The title block's values."""

import mdsl
from expected import Fault, assert_refused


def test_a_later_title_adds_to_an_earlier_one():
    run = mdsl.run('title author="Design office", revision="A"; title "Input shaft", revision=2')
    assert run.title == {"name": "Input shaft", "author": "Design office", "revision": "2"}


def test_a_date_needs_quotes():
    assert_refused('title "Shaft", date=2026-01-05', Fault("argument", "2026-01-05", advice='date="..."'))
