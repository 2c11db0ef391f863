"""Page 1: the title block, the verdict, each requirement, all warnings and the dimensioned part."""

import hashlib
from collections.abc import Container, Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from mdsl import __version__
from mdsl.errors import Diagnostic, Source
from mdsl.evaluation.expressions import Variable
from mdsl.language.plain_text import normalized
from mdsl.mechanics.model.figures import SectionDiagram
from mdsl.mechanics.model.part import Part
from mdsl.output import summary
from mdsl.output.load_cases import by_statement, worst_case
from mdsl.output.verdict import is_requirement, passes
from mdsl.report.blocks import Block, Figures, Grid, Heading, Prose
from mdsl.report.chart_figures import sweep_figures
from mdsl.report.input_tables import SECTIONS_TITLE, input_tables
from mdsl.report.line_figure import has_length
from mdsl.report.part_drawing import part_drawing
from mdsl.report.section_figure import section_figure
from mdsl.report.sizes import Sizes
from mdsl.results.result import Result, details, figures_of
from mdsl.state.run import Entry, Run, is_strict, record

if TYPE_CHECKING:
    from mdsl.tables.running.batch import Batch
    from mdsl.tables.running.history import History

_COLUMNS = ("Part", "Requirement", "Case", "Required n", "Actual n", "Result", "Governs at")
_TITLE_FIELDS = ("project", "author", "checker", "revision", "date")
_MOST_DRAWINGS = 3


def used_files(run: Run) -> list[Source]:
    return [source for script in record(run).scripts for source in script.used]


def warning_text(diagnostic: Diagnostic, used: Container[Source]) -> str:
    """Return a warning with its line number, and its file's name if that is one of the `used` files."""
    line = ""
    if span := diagnostic.span:
        line = f"Line {span.line}" + (f" of {Path(span.source.name).name}: " if span.source in used else ": ")
    return f"{line}{diagnostic.message}" + (f" ({diagnostic.help})" if diagnostic.help else "")


def in_full(entries: Sequence[Entry]) -> Sequence[Entry]:
    """Return the entries of one statement to show in full: its worst case, or all if it has none."""
    worst = worst_case(entries)
    return [worst] if worst else entries


def shown_entries(entries: Sequence[Entry]) -> list[Entry]:
    return [each for group in by_statement(entries) for each in in_full(group)]


def case_of(entries: Sequence[Entry]) -> str:
    """Name the entries' load cases. A question over several cases at once shows the part in one of them."""
    cases = list(dict.fromkeys(each.case for each in entries if each.case))
    return f"case{'s' * (len(cases) > 1)} {', '.join(cases)}" if cases else "one of the load cases"


def anchors_of(entries: Sequence[Entry]) -> dict[int, str]:
    """The anchor of each entry, by its id."""
    return {id(entry): f"q{index}" for index, entry in enumerate(entries)}


def _part_names(run: Run) -> list[str]:
    return list(dict.fromkeys(each.part_name for each in record(run).entries if each.part_name))


def _file_name(run: Run) -> str:
    scripts = record(run).scripts
    return Path(scripts[0].source.name).name if scripts and not scripts[0].source.name.startswith("<") else ""


def title_of(run: Run) -> str:
    names = _part_names(run)
    return run.title.get("name") or (names[0] if len(names) == 1 else _file_name(run) or "Calculation")


def _script_hash(run: Run) -> str:
    """Hash the script and the files that it uses, whatever their line endings."""
    sources = [*(each.source for each in record(run).scripts), *used_files(run)]
    text = "".join(normalized(each.text) for each in sources)
    return hashlib.sha256(text.encode("utf-8", "replace")).hexdigest()[:8]


def title_fields(run: Run) -> list[tuple[str, str]]:
    """Return the title block: the fields that the script gives, its file, overrides and the program."""
    fields = [(name.capitalize(), run.title.get(name, "")) for name in _TITLE_FIELDS]
    outside = [
        summary.assignment_text(each.name, each.outcome, each.system)
        for each in record(run).entries
        if each.overridden and each.name and isinstance(each.outcome, Variable)
    ]
    fields += [("Script", _file_name(run)), ("Set from outside the script", "; ".join(outside))]
    return [each for each in (*fields, ("Program", f"mdsl {__version__}")) if each[1]]


def footer_of(run: Run) -> str:
    revision = run.title.get("revision")
    return " · ".join([*([f"Revision {revision}"] if revision else []), f"script {_script_hash(run)}"])


def front_page(
    run: Run, batch: "Batch | None", history: "History | None", sizes: Sizes, *, linked: bool
) -> Iterator[Block]:
    """With `linked`, each requirement leads to its working."""
    entries = record(run).entries
    anchors = anchors_of(entries) if linked else {}
    lines = list(_requirements(run, anchors))
    # A statement counts once, as in the terminal, however many load cases it has.
    passed = [all(map(passes, cases)) for cases in by_statement(entries) if any(map(is_requirement, cases))]
    yield _verdict(run, batch, passed + [not run.diagnostics] * is_strict(run))
    if batch is not None:
        yield from _table_run(batch)
    if history is not None:
        yield from map(Prose, filter(None, history.lines()))
    if lines:
        columns = [name for name in _COLUMNS if any(line.get(name) for _, line in lines)]
        rows = [[line.get(name, "") for name in columns] for _, line in lines]
        yield Grid([columns, *rows], links=tuple(anchor for anchor, _ in lines))
    used = used_files(run)
    yield from (Prose(warning_text(each, used), "warning") for each in run.diagnostics)
    yield from _drawings(run, sizes)


def _verdict(run: Run, batch: "Batch | None", passed: Sequence[bool]) -> Prose:
    count, failures = len(passed), passed.count(False)
    warnings = len(run.diagnostics)
    warned = f" There {'is 1 warning' if warnings == 1 else f'are {warnings} warnings'}." * bool(warnings)
    if any(each.waits for each in record(run).entries):
        return Prose(f"INCOMPLETE: some questions still wait for solve.{warned}", "fail")
    if batch is not None and batch.failures:
        return Prose(f"FAIL: not every row passes.{warned}", "fail")
    if not count:
        return Prose(f"The script has no checks.{warned}", "output")
    if failures:
        unmet = f"{failures} of {count} requirements {'is' if failures == 1 else 'are'} not met"
        return Prose(f"FAIL: {unmet if count > 1 else 'the requirement is not met'}.{warned}", "fail")
    met = f"all {count} requirements are met" if count > 1 else "the requirement is met"
    return Prose(f"PASS: {met}{' in every row' if batch else ''}.{warned}", "pass")


def _table_run(batch: "Batch") -> Iterator[Block]:
    from mdsl.tables.running import summary

    yield Prose(summary.count_text(batch), "output")
    yield Grid(summary.row_table(batch))
    if pictures := list(sweep_figures(batch)):
        yield Figures(pictures)
    yield from map(Prose, [*summary.governing_lines(batch), summary.shown_row_text(batch)])


def _requirements(run: Run, anchors: Mapping[int, str]) -> Iterator[tuple[str, dict[str, str]]]:
    """The anchor and the cells of each check and assert, and of what `--strict` requires."""
    several_parts = len({each.part for each in record(run).entries if each.asks or each.ok is not None}) > 1
    for entry in shown_entries(record(run).entries):
        if entry.ok is None:
            continue
        line = {"Part": entry.part_name * several_parts, "Case": entry.case}
        line["Result"] = summary.verdict_text(entry.ok)
        if isinstance(entry.outcome, Result):
            yield anchors.get(id(entry), ""), line | _check_cells(entry.outcome)
        else:
            name = summary.assert_name(entry._replace(case=""))
            yield "", line | {"Requirement": name, "Actual n": summary.asserted_text(entry)}
    if is_strict(run):
        count = len(run.diagnostics)
        line = {"Requirement": "no warnings (--strict)", "Result": summary.verdict_text(count == 0)}
        yield "", line | {"Actual n": f"{count} warning{'' if count == 1 else 's'}"}


def _check_cells(result: Result) -> dict[str, str]:
    required = summary.required_texts(result)
    actual = {name: summary.factor_text(result, name) for name in required}
    own_required = {name: text for name, text in required.items() if name == "n" or text != required.get("n")}
    name = summary.heading(result)
    if details(result).answer.solved:
        name += f": {summary.solved_text(result)}"
    return {
        "Requirement": name,
        "Required n": _by_margin(own_required),
        "Actual n": _by_margin(actual),
        "Governs at": result.where,
    }


def _by_margin(texts: dict[str, str]) -> str:
    """The columns are headed n, so only other margins are named."""
    return ", ".join(text if name == "n" else f"{text} ({name})" for name, text in texts.items())


def _drawings(run: Run, sizes: Sizes) -> Iterator[Block]:
    """Draw each shape that the script examines, from the first question that has all of its notches."""
    shapes: dict[str, tuple[Entry, Part, list[Grid]]] = {}
    for entry in shown_entries(record(run).entries):
        part = details(entry.answer).answer.part if entry.answer is not None else None
        if part is None or part.rows is not None:
            continue
        tables = [each for each in input_tables(part, sizes, entry.system) if each.title == SECTIONS_TITLE]
        shape = repr((entry.part, tables))
        most_notches = len(shapes[shape][1].notches) if shape in shapes else -1
        if (tables or has_length(part)) and len(part.notches) > most_notches:
            shapes[shape] = entry, part, tables
    for entry, part, tables in list(shapes.values())[:_MOST_DRAWINGS]:
        name = entry.part_name if entry.part_name and len(shapes) > 1 else "The part"
        as_asked = f", as at line {entry.span.line}" * (len(shapes) > 1)
        loaded = f", in {case_of([entry])}" if record(run).cases else ""
        yield Heading(4, name + as_asked + loaded)
        yield from _drawing(entry, part, tables, sizes)
    if len(shapes) > _MOST_DRAWINGS:
        yield Prose(f"The first {_MOST_DRAWINGS} of {len(shapes)} shapes are shown here.", "minor")


def _drawing(entry: Entry, part: Part, sections: list[Grid], sizes: Sizes) -> Iterator[Block]:
    assert entry.answer is not None
    if has_length(part):
        yield Figures([part_drawing(part, sizes, entry.system)])
        # The side view gives the size of a round section only.
        if all(each.section is None or each.section.diameter is not None for each in part.segments):
            return
    yield from (each._replace(title="") for each in sections)
    diagram = next((each for each in figures_of(entry.answer) if isinstance(each, SectionDiagram)), None)
    if diagram and (outline := section_figure(SectionDiagram(diagram.section, diagram.point), entry.system)):
        yield Figures([outline])
