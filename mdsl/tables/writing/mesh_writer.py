"""Writing the input's mesh as a .vtu file, with the worst result at each node or cell."""

import io
from collections.abc import Mapping
from contextlib import redirect_stderr
from pathlib import Path
from xml.sax.saxutils import escape

import numpy as np
import polars as pl

from mdsl.arrays import Floats, Indices
from mdsl.errors import FileError
from mdsl.output.files import replacing
from mdsl.plugin_system.readers import Mesh
from mdsl.tables.stored import printable

# With more steps than this, only the worst over all of them is written.
MOST_STEPS = 50


class MeshWriter:
    """Gathers results a block of rows at a time. A place that has no row gets NaN."""

    def __init__(self, source: Path, mesh: Mesh):
        self._source, self._mesh = source, mesh
        self._cell_counts = [len(members) for _, members in mesh.cells]
        self._point_data: dict[str, Floats] = {}
        self._cell_data: dict[str, Floats] = {}
        self._by_number = None if mesh.node_numbers is None else np.argsort(mesh.node_numbers)

    def add(self, labels: pl.DataFrame, least: Mapping[str, Floats], largest: Mapping[str, Floats]) -> None:
        """A place keeps its lowest value of each array in `least`, and its highest of each in `largest`."""
        placed = np.zeros(labels.height, dtype=bool)
        for label in ("node", "point", "cell"):
            if label not in labels.columns:
                continue
            rows = labels[label].is_not_null().to_numpy()
            numbers = labels[label].drop_nulls().to_numpy()
            places = self._points_numbered(numbers) if label == "node" else numbers
            data, size = self._point_data, len(self._mesh.points)
            if label == "cell":
                data, size = self._cell_data, sum(self._cell_counts)
            for arrays, keep in ((least, np.fmin), (largest, np.fmax)) if places.size else ():
                for name, values in arrays.items():
                    if name not in data:
                        data[name] = np.full(size, np.nan)
                    keep.at(data[name], places, values[rows])
            placed |= rows
        if not placed.all():
            raise FileError(f"the rows of {self._source} are not at the nodes or cells of its mesh")

    def _points_numbered(self, numbers: Indices) -> Indices:
        nodes = self._mesh.node_numbers
        if nodes is None or self._by_number is None:
            raise FileError(f"the mesh of {self._source} does not number its nodes")
        found: Indices = self._by_number[
            np.searchsorted(nodes, numbers, sorter=self._by_number).clip(max=len(nodes) - 1)
        ]
        if (strays := numbers[nodes[found] != numbers]).size:
            raise FileError(f"{self._source} has stresses at node {strays[0]}, which is not in its mesh")
        return found

    def write(self, target: str) -> None:
        import meshio

        # meshio has these cell types in all its tables but this one.
        meshio._mesh.topological_dimension.update(wedge15=3, pyramid13=3)
        mesh = self._mesh
        point_data = {_array_name(name): each for name, each in self._point_data.items()}
        numbers = {} if mesh.node_numbers is None else {"node": mesh.node_numbers}
        ends = np.cumsum(self._cell_counts)[:-1]
        grid = meshio.Mesh(
            mesh.points,
            # ParaView draws no point that is not in a cell.
            list(mesh.cells) or [("vertex", np.arange(len(mesh.points))[:, None])],
            point_data={**point_data, **numbers},
            cell_data={_array_name(name): np.split(each, ends) for name, each in self._cell_data.items()},
        )
        with replacing(target) as draft, redirect_stderr(io.StringIO()):
            meshio.vtu.write(draft, grid)


def _array_name(name: str) -> str:
    """meshio puts a name into its XML as it is, and in the system's own encoding."""
    return escape(printable(name), {'"': "&quot;"}).encode("ascii", "xmlcharrefreplace").decode()
