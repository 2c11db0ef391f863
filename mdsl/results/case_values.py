"""What a Python caller gets for a variable that differs between load cases."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from mdsl.results.result import Result
from mdsl.wording import listing


class CaseValues(Mapping[str, Any]):
    """A value for each load case, read as `value["start"]` or `value.start`.

    Where the values are results, a field gives its value in each case: `a.n.start` is `a.start.n`.
    The whole is true if the value is true in every case, so `if a.ok:` means that every case passes.
    """

    def __init__(self, by_case: Mapping[str, Any]):
        self._by_case = dict(by_case)

    def __getitem__(self, name: str) -> Any:
        if name in self._by_case:
            return self._by_case[name]
        if name in self._fields():
            return CaseValues({case: result[name] for case, result in self._by_case.items()})
        raise KeyError(self._no_such(name))

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        if name in self._by_case:
            return self._by_case[name]
        if not self._holds_results():
            raise AttributeError(self._no_such(name))
        return CaseValues({case: getattr(result, name) for case, result in self._by_case.items()})

    def _holds_results(self) -> bool:
        return all(isinstance(each, Result) for each in self._by_case.values())

    def _fields(self) -> list[str]:
        return next(iter(self._by_case.values())).fields if self._holds_results() else []

    def _no_such(self, name: str) -> str:
        return f"there is no case {name}; this has a value for each of {listing(self._by_case)}"

    def __contains__(self, name: object) -> bool:
        return name in self._by_case

    def __iter__(self) -> Iterator[str]:
        return iter(self._by_case)

    def __len__(self) -> int:
        return len(self._by_case)

    def __bool__(self) -> bool:
        return all(np.all(each) if isinstance(each, np.ndarray) else each for each in self._by_case.values())

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._by_case, *self._fields()]

    def __repr__(self) -> str:
        return "\n\n".join(map(repr, self.values())) if self._holds_results() else repr(self._by_case)
