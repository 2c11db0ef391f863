"""`check all`: the answer of each theory beside that of the default one."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from mdsl.calculation.worksheet import Working
from mdsl.checks.arguments import with_material_arguments
from mdsl.errors import PluginError, ScriptError
from mdsl.evaluation.parameter_values import completed
from mdsl.mechanics.model.answer import Answer, Cell, SafetyFactor, Table
from mdsl.mechanics.model.criterion import LoadCase
from mdsl.mechanics.model.figures import Envelope
from mdsl.mechanics.stress.theory import Theory, require_proportion, strengths_for
from mdsl.plugin_system.catalog import Catalog
from mdsl.results.result import passes

Assess = Callable[[Theory, Sequence[LoadCase], Working], tuple[Answer, Any]]


def with_other_theories(
    catalog: Catalog, case: LoadCase, main: Answer, assess: Assess, work: Working
) -> Answer:
    """`main` with a field for each theory that the material has the strengths for."""
    answers, envelopes = {}, []
    for theory in catalog.theories:
        try:
            given = with_material_arguments(theory, case.part, case.arguments, catalog.properties, Working())
            given = completed(given, theory.parameters, theory.name)
            strengths_for(theory, case.part.material, given.get("allow"), Working())
        except ScriptError:
            continue
        answer, (stress, strengths) = assess(theory, [case._replace(arguments=given)], Working())
        try:
            require_proportion(theory, strengths, stress)
        except PluginError as error:
            work.warn("{why}; it is left out", topic="theory-left-out", why=error.diagnostic.text)
        else:
            answers[theory.name] = answer
            envelopes.append(Envelope(stress, theory, strengths))
    figures = [
        each._replace(among=envelopes) if isinstance(each, Envelope) else each for each in main.figures
    ]
    return main._replace(fields={**answers, **main.fields}, figures=figures)


def with_table_of_theories(answer: Answer) -> Answer:
    return answer._replace(heading="{command} all, by {title}", tables=[partial(_table, answer)])


def _table(answer: Answer) -> Table:
    """A row for each theory, whose answers are the nested fields."""
    rows: list[list[Cell]] = []
    for each in answer.fields.values():
        if isinstance(each, Answer):
            factor = SafetyFactor(each.quantity("n"), each.requirements["n"])
            rows.append([each.title, each.quantity("equivalent"), factor, passes(each), each.where])
    return Table(["theory", "equivalent", "n", "", "where" if answer.where else ""], rows)
