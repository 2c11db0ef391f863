"""Running a script once, with variables that have a value at each instant of a load history."""

from collections.abc import Callable, Mapping
from functools import partial

import numpy as np

from mdsl.errors import Diagnostic, MdslError
from mdsl.interpreter.session import Session
from mdsl.language import tree
from mdsl.mechanics.model.instants import Instants
from mdsl.state.run import Run
from mdsl.units.registry import Quantity


def instants_of(
    source: str, values: Mapping[str, Quantity], name_of: Callable[[int], str], time: Quantity | None
) -> Instants:
    """`values` holds an array of one length for each variable."""
    columns = [np.asarray(each.magnitude) for each in values.values()]
    extremes = np.unique([[each.argmin(), each.argmax()] for each in columns])
    return Instants(source, len(columns[0]), name_of, extremes, time)


def in_row(diagnostic: Diagnostic, name_of: Callable[[int], str], words: str = "in") -> Diagnostic:
    """The diagnostic with its row named in its message, in place of an index."""
    if diagnostic.row is None:
        return diagnostic
    return diagnostic._replace(message=f"{words} {name_of(diagnostic.row)}: {diagnostic.message}", row=None)


def run_over(
    session: Session, script: tree.Script, values: Mapping[str, Quantity], instants: Instants
) -> Run:
    """Run the script on a history. A warning or error about one instant names that instant."""
    named = partial(in_row, name_of=instants.name_of)
    environment = session.environment
    environment.overrides.update(values)
    environment.unused_overrides.update(values)
    environment.has_arrays, environment.history = True, instants
    try:
        session.run(script)
        run = session.finish()
    except MdslError as error:
        error.diagnostic = named(error.diagnostic)
        environment.diagnostics = {key: named(each) for key, each in environment.diagnostics.items()}
        raise
    run.diagnostics = [named(each) for each in run.diagnostics]
    return run
