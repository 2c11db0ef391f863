"""Which column feeds which variable: by --column, by its own name, or as a component of the stress."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from mdsl.errors import Code, FileError
from mdsl.plugin_system.readers import Reader
from mdsl.tables.reading.headings import is_named, name_and_unit, short_listing
from mdsl.tables.reading.options import TableOptions
from mdsl.tables.reading.result_files import tensor_of
from mdsl.tables.reading.script_names import ScriptNames
from mdsl.tables.reading.tensor import COMPONENTS, MISES, PRINCIPALS, is_whole
from mdsl.wording import listing, suggestion


class Matched(NamedTuple):
    """`used` has the column of each variable, and `tensor` that of each component and of von Mises.

    `stress` has the variable for each component of the stress that the script lacks. If `is_principal`,
    the file has only principal stresses, which stand as sx, sy and sz. `reader` knew the headings.
    """

    used: dict[str, int]
    tensor: dict[str, int]
    stress: dict[str, str]
    is_principal: bool
    reader: Reader | None


class Matcher:
    def __init__(self, path: Path, names: ScriptNames, options: TableOptions, readers: Sequence[Reader]):
        self._path, self._names, self._chosen = path, names, options.columns
        self._folded = {name.casefold(): name for name in names.variables}
        self._plain_readers = [each for each in readers if each.read is None]
        self._components = [each for each in COMPONENTS if names.lacks_stress or each in names.variables]
        if unknown := [each for each in self._chosen if each not in (*names.variables, *self._components)]:
            raise FileError(
                f"--column gives {unknown[0]}, but the script has no such variable",
                suggestion(unknown[0], names.variables) or "use it in the script",
                code=Code.UNKNOWN_NAME,
            )

    def count(self, row: list[str]) -> int:
        """How many cells of a row would be used, were it the header."""
        named = {
            index
            for index, cell in enumerate(row)
            if name_and_unit(cell)[0].casefold() in self._folded
            or any(is_named(cell, each) for each in self._chosen.values())
        }
        return len(named.union(self._tensor(row, None)[1].values() if self._components else ()))

    def _tensor(self, headings: list[str], reader: Reader | None) -> tuple[Reader | None, dict[str, int]]:
        if reader is not None:
            return reader, tensor_of(reader, headings, self._path)
        best: dict[str, int] = {}
        for each in self._plain_readers:
            tensor = tensor_of(each, headings, self._path)
            # One heading such as SX could mean anything. A later reader must add to an earlier one.
            if (len(tensor) > 1 or MISES in tensor) and tensor.items() > best.items():
                reader, best = each, tensor
        if best:
            return reader, best
        names = [name_and_unit(each)[0] for each in headings]
        return None, {each: names.index(each) for each in COMPONENTS if each in names}

    def match(self, headings: list[str], file_reader: Reader | None) -> Matched:
        """`file_reader` is the reader that read the file, unless it is a plain table."""
        reader, tensor = self._tensor(headings, file_reader)
        names = [name_and_unit(each)[0] for each in headings]
        chosen = {name: self._column_headed(headings, heading) for name, heading in self._chosen.items()}
        used = {name: names.index(name) for name in names if name in self._names.variables} | chosen
        tensor |= {name: index for name, index in chosen.items() if name in COMPONENTS}
        self._refuse_shared_column(headings, tensor, chosen)
        is_principal = (
            self._names.lacks_stress
            and tensor.keys().isdisjoint(COMPONENTS)
            and tensor.keys() >= set(PRINCIPALS)
        )
        if is_principal:
            tensor |= {axis: tensor[name] for axis, name in zip(COMPONENTS, PRINCIPALS, strict=False)}
        for name in self._components:
            if name in tensor and names[tensor[name]] not in used:
                used.setdefault(name, tensor[name])
        for name, index in used.items():
            if name not in chosen and names.count(names[index]) > 1:
                raise FileError(f"{self._path} has two columns named {names[index]}")
        if file_reader is None:
            taken = {*tensor.values(), *used.values()}
            self._refuse_other_case([name for index, name in enumerate(names) if index not in taken], used)
        stress = self._stress(names, tensor, used) if self._names.lacks_stress else {}
        if not used:
            raise self._nothing_matches(headings, tensor, file_reader)
        is_own = all(name in chosen or names[tensor[name]] == name for name in stress)
        if stress and not (is_principal or is_own or is_whole(tensor)):
            raise FileError(
                f"{self._path} has only a part of the stress: there is no column for "
                f"{listing((each for each in COMPONENTS if each not in tensor), 'or')}",
                "export all the components; if the others are zero, say so with "
                f"stress {', '.join(f'{name}={variable}' for name, variable in stress.items())}",
            )
        return Matched(used, tensor, stress, is_principal, reader)

    def _refuse_shared_column(
        self, headings: list[str], tensor: dict[str, int], chosen: dict[str, int]
    ) -> None:
        """A column that is chosen for one component must not stay another's unnoticed."""
        taken = {index: name for name, index in chosen.items() if name in COMPONENTS}
        for other in self._components:
            if other not in chosen and other in tensor and (index := tensor[other]) in taken:
                raise FileError(
                    f"{self._path}: column {headings[index]} would be both {taken[index]} and {other}",
                    f"choose the column of {other} too, with --column {other}=HEADING",
                )

    def _stress(self, names: list[str], tensor: dict[str, int], used: dict[str, int]) -> dict[str, str]:
        stress = {
            each: each if each in used else names[tensor[each]] for each in COMPONENTS if each in tensor
        }
        for component, variable in stress.items():
            if variable != component and variable in self._names.defaults:
                raise FileError(
                    f"{self._path}: column {variable} is the stress {component}, and would replace "
                    f"the script's {variable} too",
                    "give the script's variable another name",
                )
        return stress

    def _column_headed(self, headings: list[str], wanted: str) -> int:
        exact = [index for index, each in enumerate(headings) if each.split() == wanted.split()]
        found = exact or [index for index, each in enumerate(headings) if is_named(each, wanted)]
        if len(found) > 1:
            help = f"the columns are {short_listing(headings[index] for index in found)}"
            raise FileError(f"{self._path} has {len(found)} columns headed {wanted}", help)
        if not found:
            near = suggestion(wanted, [name_and_unit(each)[0] for each in headings])
            columns = f"the columns are {short_listing(headings)}"
            raise FileError(f"{self._path} has no column headed {wanted}", near or columns)
        return found[0]

    def _refuse_other_case(self, unused: list[str], used: dict[str, int]) -> None:
        for name in unused:
            variable = self._folded.get(name.casefold())
            if variable is not None and variable not in used:
                raise FileError(
                    f"{self._path}: column {name} differs from the variable {variable} only by letter case",
                    f"rename it to {variable}, or to something else if it is not meant for {variable}",
                )

    def _nothing_matches(
        self, headings: list[str], tensor: dict[str, int], reader: Reader | None
    ) -> FileError:
        columns = f"the columns are {short_listing(headings)}"
        if self._names.lacks_stress and MISES in tensor:
            return FileError(
                f"{self._path} has a von Mises stress, but not the components that a theory needs",
                "export all six; or, for check vonmises alone, start the script with stress sx=S "
                f'and add --column "S={name_and_unit(headings[tensor[MISES]])[0]}"',
            )
        if self._names.lacks_stress and reader is not None:
            help = f"{columns}; to choose the components, use --column sx=HEADING and so on"
            return FileError(f"{self._path} holds no stresses, or more than one set of them", help)
        variables = short_listing(sorted(self._names.variables), 20)
        return FileError(
            f"no column of {self._path} matches a variable of the script",
            f"{columns}; the variables are {variables}; --column NAME=HEADING joins one to the other",
        )
