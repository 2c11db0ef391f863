"""Files that a plugin reads, as one table with a row for each place in each step."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import polars as pl

from mdsl.arrays import Floats
from mdsl.errors import Code, FileError, MdslError, PluginError, warning
from mdsl.plugin_system.readers import Mesh, Reader, ReadError, ResultBlock, ResultFile
from mdsl.tables.reading.account import Places
from mdsl.tables.reading.headings import name_and_unit, short_listing
from mdsl.tables.reading.raw_table import Grid, Rows
from mdsl.tables.reading.tensor import COMPONENTS, is_whole
from mdsl.tables.reading.text_reader import text_pieces
from mdsl.tables.stored import printable
from mdsl.wording import listing

STEP = "step"
_LINE = "line"
_BLOCK_ROWS = 250_000


@contextmanager
def calling(reader: Reader, path: Path) -> Iterator[None]:
    """Name the file in a reader's error, and the reader in any other."""
    try:
        yield
    except ReadError as error:
        line = f" line {error.line}:" if error.line is not None else ""
        raise FileError(f"{path}:{line} {printable(str(error))}", error.help) from error
    except (MdslError, OSError, MemoryError):
        raise
    except Exception as error:
        message = f"the reader of {reader.name} failed on {path}: {type(error).__name__}: {error}"
        raise PluginError(message) from error


def _bare(heading: str, column: object) -> Floats:
    """numpy would drop a quantity's unit, and the heading's would be taken for it."""
    if hasattr(column, "units"):
        raise TypeError(f"the column {heading} must be bare numbers, with their unit in its heading")
    return np.asarray(column, float)


def tensor_of(reader: Reader, headings: Sequence[str], path: Path) -> dict[str, int]:
    """The column of each component that a reader finds among these headings."""
    names = [name_and_unit(each)[0] for each in headings]
    with calling(reader, path):
        return {component: names.index(name) for component, name in reader.tensor(names).items()}


class ResultTable:
    """The header has the labels, then the step if there is one, and then the columns of all blocks."""

    def __init__(self, path: Path, start: bytes, reader: Reader):
        assert reader.read is not None
        self.path, self.reader = path, reader
        with calling(reader, path):
            self._results = reader.read(ResultFile(path, lambda: text_pieces(path, start)))
            self._blocks = [each for each in self._results.blocks if _height(each)]
        if not self._blocks:
            raise FileError(f"{path} holds no stresses, nor any other values")
        self.labels = list(dict.fromkeys(name for each in self._blocks for name in each.labels))
        self.labels += [STEP] if any(each.step for each in self._blocks) else []
        header = [*self.labels, *dict.fromkeys(name for each in self._blocks for name in each.columns)]
        self.grid = Grid(header, iter(()), [])
        for message in self._results.warnings:
            self._warn("from-reader", message, "", Code.CAUTION)
        self.passed_over = list(self._results.passed_over)
        self.steps: list[str] = []
        self.places: Places | None = None
        # The components that some block lacks, and that are zero there.
        self.filled: set[str] = set()

    def mesh(self) -> Mesh | None:
        with calling(self.reader, self.path):
            return self._results.mesh() if self._results.mesh else None

    def _warn(self, topic: str, message: str, help: str, code: Code) -> None:
        self.grid.warnings.append(warning(topic, f"{self.path}: {message}", help, code=code))

    def rows(self, used: Collection[int], tensor: Mapping[str, int]) -> Iterator[Rows]:
        """The rows of the blocks that have the columns in use. The others are named in `passed_over`."""
        header = self.grid.header
        needed = [header[index] for index in used if index >= len(self.labels)]
        stresses = {header[index]: name for name, index in tensor.items()}
        kept, others = list[ResultBlock](), list[ResultBlock]()
        for block in self._blocks:
            is_wanted = not needed or any(each in block.columns for each in needed)
            (kept if is_wanted else others).append(block)
        table = self._joined([self._completed(each, needed, stresses) for each in kept])
        self.steps = list(dict.fromkeys(each.step for each in kept if each.step))
        self.places = self._count_places(table)
        self.passed_over += dict.fromkeys(name for each in others for name in each.columns)
        self._warn_of_lost_places([each for each in others if stresses.keys() & each.columns.keys()], table)
        for start in range(0, table.height, _BLOCK_ROWS):
            cells = table.slice(start, _BLOCK_ROWS)
            lines = None if cells[_LINE].has_nulls() else cells[_LINE].to_numpy()
            yield Rows(cells.drop(_LINE), (start + cells.height) / table.height, lines)

    def _count_places(self, table: pl.DataFrame) -> Places | None:
        columns = {name: str(index) for index, name in enumerate(self.labels)}
        name = next((each for each in ("element", "node") if each in columns), None)
        if name is None or table[columns[name]].has_nulls():
            return None
        # Each part of an assembly numbers its own nodes and elements.
        groups = [columns[each] for each in (STEP, "part") if each in columns]
        count = pl.col(columns[name]).n_unique()
        counts = table.group_by(groups, maintain_order=True).agg(count) if groups else table.select(count)
        total = pl.col(columns[name]).sum()
        if STEP in columns:
            by_step = counts.group_by(columns[STEP], maintain_order=True).agg(total)
        else:
            by_step = counts.select(total)
        return Places(name, by_step[columns[name]].to_list())

    def _completed(self, block: ResultBlock, needed: list[str], stresses: Mapping[str, str]) -> ResultBlock:
        """The block with zeros for the components that it lacks, as shells do beside solids."""
        missing = [each for each in needed if each not in block.columns]
        if not missing:
            return block
        present = [stresses[each] for each in block.columns if each in stresses]
        if not is_whole(present) or any(stresses.get(each) not in COMPONENTS for each in missing):
            from_line = "" if block.lines is None else f" from line {block.lines[0]}"
            raise FileError(
                f"{self.path}: the rows{from_line} have no column {listing(missing, 'or')}",
                "export the same columns for each step and part",
            )
        self.filled |= {stresses[each] for each in missing}
        return block._replace(columns={**block.columns, **dict.fromkeys(missing, np.zeros(_height(block)))})

    def _joined(self, blocks: list[ResultBlock]) -> pl.DataFrame:
        numbers = {name: str(index) for index, name in enumerate(self.grid.header)}
        label_numbers = {name: str(index) for index, name in enumerate(self.labels)}
        frames = []
        with calling(self.reader, self.path):
            for block in blocks:
                labels = {label_numbers[name]: each for name, each in block.labels.items()}
                values = {numbers[name]: _bare(name, each) for name, each in block.columns.items()}
                lines = pl.lit(None, pl.Int64) if block.lines is None else pl.Series(block.lines)
                frame = pl.DataFrame({**labels, **values}, nan_to_null=True).with_columns(lines.alias(_LINE))
                if block.step:
                    frame = frame.with_columns(pl.lit(block.step).alias(label_numbers[STEP]))
                frames.append(frame)
            table = pl.concat(frames, how="diagonal_relaxed")
        names = [*map(str, range(len(self.grid.header))), _LINE]
        return table.select(
            name if name in table.columns else pl.lit(None, pl.String).alias(name) for name in names
        )

    def _warn_of_lost_places(self, blocks: list[ResultBlock], checked: pl.DataFrame) -> None:
        """Warn of rows whose stresses are in other columns, unless their place and step are checked."""
        if not blocks:
            return
        keys = [str(index) for index in range(len(self.labels))]
        lost = self._joined(blocks)
        if keys:
            as_text = pl.col(keys).cast(pl.String)
            lost = lost.with_columns(as_text).join(
                checked.select(as_text), on=keys, how="anti", nulls_equal=True, maintain_order="left"
            )
        if lost.height:
            first = f", from line {lost[_LINE][0]}," if lost[_LINE][0] else ""
            columns = short_listing(dict.fromkeys(name for each in blocks for name in each.columns))
            self._warn(
                "lost-places",
                f"{lost.height:,} rows of stresses{first} are not checked, since they have only {columns}",
                "export the same columns for each step and part",
                Code.LEFT_OUT,
            )


def _height(block: ResultBlock) -> int:
    return len(next(iter(block.columns.values()), ()))
