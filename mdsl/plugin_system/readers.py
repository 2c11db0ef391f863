"""What a plugin gives to read another program's results."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mdsl.arrays import Floats, Indices


class ReadError(Exception):
    """A fault in the file being read. mdsl adds the file's name, and `line` (from 1) if it is given."""

    def __init__(self, message: str, line: int | None = None, help: str = ""):
        super().__init__(message)
        self.line, self.help = line, help


class ResultFile(NamedTuple):
    """The file to read. `pieces()` gives its text from the start, a few megabytes of whole lines at a time.

    The pieces are UTF-8 and their lines end in \\n, however the file was saved.
    """

    path: Path
    pieces: Callable[[], Iterator[bytes]]


class ResultBlock(NamedTuple):
    """Rows of one step that have the same columns. Every array has the shape (rows,).

    `columns` holds the numbers by heading, with NaN for no value. A heading ends in its unit, in brackets,
    if the file states one. `labels` say where each row is, such as {"node": numbers}. `step` is such as
    "step 2", and `lines` has each row's line in the file, for messages.
    """

    columns: Mapping[str, Floats]
    labels: Mapping[str, Indices | NDArray[np.str_]]
    step: str = ""
    lines: Indices | None = None


class Mesh(NamedTuple):
    """`points` has the shape (points, 3). `cells` pairs a meshio cell type, such as "tetra10", with indices
    into `points` of the shape (cells, nodes of a cell).

    A row is placed by its label: "node" is one of `node_numbers`, of the shape (points,), while
    "point" and "cell" are indices from 0.
    """

    points: Floats
    cells: Sequence[tuple[str, Indices]]
    node_numbers: Indices | None = None


class Results(NamedTuple):
    """All that was read, with the blocks in the file's order.

    `passed_over` names the file's other results, such as "DISP". Each of `warnings` is shown after the
    file's name. `mesh` is called only for `--out FILE.vtu`, and may raise `ReadError`.
    """

    blocks: Sequence[ResultBlock]
    passed_over: Sequence[str] = ()
    warnings: Sequence[str] = ()
    mesh: Callable[[], Mesh] | None = None


class Reader(NamedTuple):
    """A format of results. `name` is shown to the user, as in "Read as CalculiX .frd".

    `tensor` gets the headings without their units. It returns the heading of each of sx, sy, sz, txy, tyz,
    tzx, s1, s2, s3 (principal stresses) and mises that is among them.

    `recognises` gets the first 64 kB of a file as text, and says whether the file is of this format.
    `read` then returns its `Results`, or raises `ReadError`. Without these two, the format is a plain table,
    which mdsl reads itself and knows by the headings that `tensor` finds.
    """

    name: str
    tensor: Callable[[Sequence[str]], Mapping[str, str]]
    recognises: Callable[[str], bool] | None = None
    read: Callable[[ResultFile], Results] | None = None
