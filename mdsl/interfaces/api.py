"""Running scripts, and the mechanics without a script, from Python."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from mdsl.calculation.parameters import Parameter
from mdsl.calculation.rows import count_rows
from mdsl.checks.arguments import parameters_for
from mdsl.checks.run import Check
from mdsl.errors import ScriptError, Source
from mdsl.evaluation import arithmetic
from mdsl.evaluation.outside_values import all_from_python, carries_units, text_warnings, with_own_units
from mdsl.evaluation.parameter_values import checked_value, chosen_word, completed, parameter_named
from mdsl.interfaces.showing import Result, Run, public_result, public_run
from mdsl.interpreter.history_run import instants_of, run_over
from mdsl.interpreter.loading import catalog_with
from mdsl.interpreter.session import Session
from mdsl.language.decoding import read_script
from mdsl.language.parser import parse_units
from mdsl.mechanics.model.criterion import LoadCase
from mdsl.mechanics.model.part import Part
from mdsl.mechanics.model.section import Section
from mdsl.results.copies import unshared
from mdsl.state.environment import Environment
from mdsl.units import registry
from mdsl.units.kinds import System
from mdsl.units.registry import Quantity

Plugins = Sequence[str | Path]


def run(
    text: str,
    /,
    *,
    units: System | None = None,
    plugins: Plugins = (),
    folder: str | Path | None = None,
    **overrides: Any,
) -> Run:
    """Run a script. Each override replaces the variable of that name, and may be an array.

    `folder` is where the paths of `use` start. Without it, the script can read no file.
    A failing check is no exception: see `Run.ok`. An error raises `MdslError`.
    """
    if not isinstance(folder, str | os.PathLike | None):
        # A number or a quantity is for the script's variable of that name.
        folder, overrides = None, overrides | {"folder": folder}
    return _run(Source("<script>", text), folder, _session(units, plugins, overrides))


def run_file(
    path: str | Path, /, *, units: System | None = None, plugins: Plugins = (), **overrides: Any
) -> Run:
    """`run`, on the script in a file. The paths of `use` start at that file's folder."""
    return _run(read_script(path), Path(path).parent, _session(units, plugins, overrides))


def run_history(
    text: str,
    history: str | Path | Mapping[str, Any],
    /,
    *,
    columns: Mapping[str, str] | None = None,
    table_unit: str | Mapping[str, str] | None = None,
    sheet: str | None = None,
    units: System | None = None,
    plugins: Plugins = (),
    folder: str | Path | None = None,
    **overrides: Any,
) -> Run:
    """`run`, over one repeating load history: a file, or an array of the instants for each variable.

    `columns`, `table_unit` and `sheet` say how a file is read, as `--column`, `--table-unit` and `--sheet`
    do. Each override is a single value.
    """
    session = _session(units, plugins, overrides)
    if session.environment.has_arrays:
        raise ScriptError("beside a history, each override must be a single value", "put it in the history")
    script = session.parse(Source("<script>", text), folder)
    if isinstance(history, str | os.PathLike):
        from mdsl.tables.reading.options import options_from
        from mdsl.tables.running.history import run_history as run_file_history

        by_column = table_unit if isinstance(table_unit, Mapping) else {"": table_unit}
        options = options_from(
            [f"{name}={heading}" for name, heading in (columns or {}).items()],
            [f"{name}={unit}" for name, unit in by_column.items() if unit is not None],
            sheet,
        )
        return public_run(run_file_history(session, script, history, options)[0])
    if columns or table_unit or sheet:
        raise ScriptError("columns, table_unit and sheet are for a history in a file")
    values = all_from_python(dict(history))
    if not values or any(np.size(each.magnitude) < 2 for each in values.values()):
        raise ScriptError("a history needs an array of two instants or more for each of its variables")
    if twice := next((name for name in values if name in overrides), None):
        raise ScriptError(f"{twice} is given by the history, and is set from outside too")
    instants = instants_of("the history", values, lambda index: f"instant {index + 1}", None)
    return public_run(run_over(session, script, values, instants))


def Q(magnitude: Any, units: str = "") -> Quantity:
    """A quantity, with its unit spelt as in a script: `Q(50, "mm")`, `Q([10, 20], "in-lb")`.

    A value that has a unit already is converted, and refused if it is of another kind.
    """
    wanted = parse_units(units, "unit").unit if units else None
    if carries_units(magnitude):
        own = with_own_units(magnitude, "Q's argument")
        if wanted is not None and registry.is_angular(wanted) != registry.is_angular(own.units):
            for units_given in (own.units, wanted):
                arithmetic.refuse_bare_rate(units_given, "a unit such as 1/min")
        return unshared(own if wanted is None else arithmetic.convert(wanted, own))
    return registry.Q(magnitude, "" if wanted is None else wanted)


def section(kind: str, /, *, plugins: Plugins = (), **size: Any) -> Section:
    """A cross-section, such as `section("tube", d="40 mm", di="25 mm")`."""
    shape = catalog_with(plugins).sections.find(kind)
    return unshared(shape.sized(_checked(size, shape.parameters, f"section {shape.name}")))


def check(
    part: Part,
    criterion: str | None = None,
    /,
    *,
    units: System = "SI",
    plugins: Plugins = (),
    **options: Any,
) -> Result:
    """What `check` does in a script, with the same options. The warnings are in `Result.warnings`."""
    state = Environment(catalog_with(plugins), _checked_units(units))
    # Fields are computed when they are read, and by then the caller may have changed the part's values.
    part = unshared(part)
    rule = state.catalog.rules.find(criterion) if criterion else None
    given = _checked(options, parameters_for(rule, state.catalog.properties), "check")
    if rows := count_rows(given):
        if part.rows not in (None, rows):
            raise ScriptError(f"the part has {part.rows} rows, and the options {rows}")
        part = replace(part, cases=np.broadcast_to(0.0, rows))
    state.has_arrays = part.rows is not None
    result = state.result("check", None, partial(Check(state.catalog, rule), [LoadCase("", part, given)]))
    return public_result(result)


def _run(source: Source, folder: str | Path | None, session: Session) -> Run:
    session.run(session.parse(source, folder))
    return public_run(session.finish())


def _session(units: System | None, plugins: Plugins, overrides: dict[str, Any]) -> Session:
    session = Session(catalog_with(plugins), _checked_units(units), all_from_python(overrides))
    for name, value in overrides.items():
        for warning in text_warnings(value, name):
            session.warn(warning)
    return session


def _checked_units(units: System | None) -> System | None:
    if units not in (None, "SI", "US"):
        raise ScriptError('units must be "SI" or "US"')
    return units


def _checked(values: dict[str, Any], parameters: Sequence[Parameter], title: str) -> dict[str, Any]:
    declared = {each.name: each for each in parameters}
    words = {
        name: chosen_word(declared[name], value)
        for name, value in values.items()
        if parameter_named(name, declared, title).words and isinstance(value, str) and value.isidentifier()
    }
    numbers = all_from_python({name: value for name, value in values.items() if name not in words})
    for name in numbers:
        if not declared[name].kinds:
            chosen_word(declared[name], str(values[name]))
    checked = {name: checked_value(declared[name], False, each) for name, each in numbers.items()}
    return completed(words | checked, parameters, title)
