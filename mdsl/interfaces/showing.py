"""The results and runs that Python callers get, which show themselves at a prompt and in a notebook.

The classes in `results` and `state` lie below the output, so they cannot do that. These subclasses add it.
"""

import io
from pathlib import Path
from typing import Any, Self, TypeVar

import numpy as np

from mdsl.evaluation.cases import each_value
from mdsl.output.terminal import Terminal
from mdsl.results import result as plain_result
from mdsl.state import run as plain_run
from mdsl.state.pickling import run_state
from mdsl.units.registry import is_quantity

_Shown = TypeVar("_Shown", bound="Result | Run")


class Result(plain_result.Result):
    __doc__ = plain_result.Result.__doc__

    def __repr__(self) -> str:
        text = io.StringIO()
        Terminal(text).result(self)
        return text.getvalue().rstrip()

    def _repr_html_(self) -> str | None:
        if plain_result.has_rows(self):
            return None
        from mdsl.report.writer import result_html

        return result_html(self)

    def __copy__(self) -> Self:
        # Otherwise a copy would be made as a pickle is, and lose its figures.
        return _copied_as(type(self), self)


class Run(plain_run.Run):
    __doc__ = plain_run.Run.__doc__

    # The public form of each result that was read, so that reading it twice gives the same object.
    _public: dict[tuple[plain_result.Result, str], Result]

    @property
    def results(self) -> list[plain_result.Result]:
        """The result of each question, in order."""
        entries = plain_run.record(self).entries
        return [self._public_form(each.answer, each.case) for each in entries if each.answer is not None]

    def _handed_out(self, name: str, value: Any, case: str) -> Any:
        if not isinstance(value, plain_result.Result):
            return super()._handed_out(name, value, case)
        asked_in = (each.case for each in plain_run.record(self).entries if each.outcome is value)
        return self._public_form(value, case or next(asked_in, ""))

    def _public_form(self, result: plain_result.Result, case: str) -> Result:
        if (result, case) not in self._public:
            self._public[result, case] = public_result(result, case)
        return self._public[result, case]

    def report(self, path: str | Path, *, detail: str = "normal") -> None:
        """Write a report as .html, .md or .pdf. `detail` is "summary", "normal" or "full".

        Raises MdslError if the file cannot be written, and ValueError for another `detail`.
        """
        from mdsl.report.writer import write_report

        write_report(self, path, detail=detail)

    def __repr__(self) -> str:
        text = io.StringIO()
        terminal = Terminal(text)
        terminal.entries(plain_run.record(self).entries)
        terminal.closing(self)
        terminal.diagnostics(self.diagnostics)
        return text.getvalue().rstrip() or "<mdsl run with no results>"

    def _repr_html_(self) -> str | None:
        variables = plain_run.record(self).variables.values()
        values = (value for variable in variables for value in each_value(variable.value))
        if any(is_quantity(each) and np.ndim(each.magnitude) for each in values):
            return None
        from mdsl.report.writer import run_html

        return run_html(self)

    def __copy__(self) -> Self:
        return _copied_as(type(self), self)

    def __getstate__(self) -> dict[str, Any]:
        return run_state(self) | {"_public": {}}


def public_result(result: plain_result.Result, case: str = "") -> Result:
    # Nested results that the script has read are plain ones, so the fields are read afresh.
    return _copied_as(Result, result, _values={}, case=case or None)


def public_run(run: plain_run.Run) -> Run:
    return _copied_as(Run, run, _public={})


def _copied_as(kind: type[_Shown], original: object, **changes: object) -> _Shown:
    twin = object.__new__(kind)
    vars(twin).update(vars(original), **changes)
    return twin
