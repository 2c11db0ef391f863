"""Signs that a listing with no end mark was cut short."""

import os
import re
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from mdsl.plugin import Indices, ResultBlock, ResultFile

_WHOLE_NUMBER = re.compile(r"(?<!\S)\d{1,15}(?!\S)")


def unended_warnings(file: ResultFile) -> list[str]:
    """Where fields have no fixed width, only the missing line end shows a cut within the last number."""
    with file.path.open("rb") as stream:
        stream.seek(-2, os.SEEK_END)
        is_ended = re.search(rb"[\r\n]", stream.read())
    return [] if is_ended else ["its last line has no end, so its last value may be cut short"]


def footer_warnings(footer: Mapping[int, str], label: str, blocks: Sequence[ResultBlock]) -> list[str]:
    """`footer` has, by line, the texts that name the nodes or elements at which the extremes lie."""
    named = {int(each): line for line, text in footer.items() for each in _WHOLE_NUMBER.findall(text)}
    listed = [each.labels[label] for each in blocks if label in each.labels]
    if not (named and listed):
        return []
    numbers = np.array(list(named))
    return [
        f"the footer on line {named[number]} names {label} {number}, which has no row, so rows may be missing"
        for number in numbers[(numbers > 0) & ~np.isin(numbers, np.concatenate(listed))][:1].tolist()
    ]


def rows_of_each_element(elements: Indices) -> Indices:
    """The length of each run of rows that have one element."""
    ends = np.append(np.flatnonzero(elements[1:] != elements[:-1]) + 1, len(elements))
    return np.diff(ends, prepend=0)


def is_last_element_short(sizes: Indices) -> bool:
    """Whether the last element has too few rows. In a mixed mesh, another element's size is no sign."""
    return bool(sizes[-1] < sizes.max() and sizes[-1] not in sizes[:-1])


def short_element_warning(element: int, size: int) -> str:
    return (
        f"its last element, {element}, has only {size} row{'s' * (size != 1)}, so the file may be cut short"
    )


def lost_rows_warnings(blocks: Sequence[ResultBlock], *, by_element: bool = True) -> list[str]:
    """A cut leaves the last step with only the first rows of the step before, or with a part of an element.

    `by_element` says that an element's rows stand together, and are all listed.
    """
    final = blocks[-1]
    label = "element" if "element" in final.labels else "node"
    if label not in final.labels:
        return []
    by_step: dict[str, list[Indices]] = {}
    for block in blocks:
        if label in block.labels and block.columns.keys() == final.columns.keys():
            by_step.setdefault(block.step, []).append(np.asarray(block.labels[label], dtype=np.int64))
    last = np.concatenate(by_step.pop(final.step))
    if by_step:
        earlier_step, pieces = by_step.popitem()
        earlier = np.concatenate(pieces)
        if np.array_equal(last, earlier):
            return []
        if np.array_equal(last, earlier[: len(last)]):
            return [
                f"{final.step} has only the first {len(last):,} of the {len(earlier):,} rows that "
                f"{earlier_step} has, so the file may be cut short"
            ]
    if by_element and label == "element" and is_last_element_short(sizes := rows_of_each_element(last)):
        return [short_element_warning(last[-1], int(sizes[-1]))]
    return []


def lost_step_warnings(last_step: str, blocks: Iterable[ResultBlock]) -> list[str]:
    """`last_step` is the last that the file names, which a cut may have left with its other results only."""
    if not last_step or any(each.step == last_step for each in blocks):
        return []
    return [f"{last_step} has no stresses and is not checked, so the file may be cut short"]
