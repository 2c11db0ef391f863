"""The command line's options."""

import argparse
from functools import partial
from typing import NoReturn

from mdsl import __version__
from mdsl.errors import Code, ScriptError
from mdsl.wording import suggestion

LISTINGS = ("plugins", "materials", "help")
# The options that say how a table is read.
_READING = ("column", "table_unit", "sheet", "decimal")
_USAGE = """mdsl [run] FILE|- [options]     run a script
       mdsl -c 'SCRIPT' [options]      run a script given here
       mdsl [-i FILE]                  the REPL, after running FILE
       mdsl lint FILE... [--json]      list the mistakes that need no solving
       mdsl lsp [--plugin FILE.py]     the language server, for an editor
       mdsl plugins | materials [WORD] | help [TOPIC]"""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        known = [option for action in self._actions for option in action.option_strings]
        near = (
            suggestion(message.split()[2].split("=")[0], known) if message.startswith("unrecognized") else ""
        )
        raise OptionError(message, near or "see mdsl --help")


class _Once(argparse.Action):
    """Refuse an option that is given twice. argparse would let a second --table drop the first."""

    def __call__(
        self, _: object, options: argparse.Namespace, value: object, flag: str | None = None
    ) -> None:
        if getattr(options, self.dest) is not None:
            raise OptionError(f"{flag} is given twice")
        setattr(options, self.dest, value)


class OptionError(ScriptError):
    _CODE = Code.OPTION


def parse_options(arguments: list[str]) -> argparse.Namespace:
    """`action` is "run", "lint", "lsp" or one of the listings, and `words` what follows it."""
    parser = _Parser(
        prog="mdsl",
        usage=_USAGE,
        description="A unit-aware language for machine design.",
        epilog="Exit status: 0 if every check and assert passes, 1 if one fails, 2 for an error.",
        allow_abbrev=False,
    )
    parser.register("action", None, _Once)
    add = parser.add_argument
    add_repeatable = partial(add, action="append", default=[])
    add("words", action="store", nargs="*", help=argparse.SUPPRESS)
    add("-c", dest="script", metavar="SCRIPT", help="the script itself")
    add("-i", dest="interactive", action="store_true", help="stay in the REPL after the script")
    add("--json", action="store_true", help="print one JSON object")
    add("--steps", action="store_true", help="show the working")
    add("--strict", action="store_true", help="let any warning fail the run, with exit status 1")
    add("--units", type=str.upper, choices=("SI", "US"), help="units of the output")
    add_repeatable("--set", metavar="NAME=VALUE", help="replace a variable's value")
    add_repeatable("--plugin", metavar="FILE.py", help="load a plugin file")
    add("--report", metavar="OUT", help="write a calculation report: .html, .md or .pdf")
    add("--detail", choices=("summary", "normal", "full"), help="the report's length; normal by default")
    add("--table", metavar="IN.csv", help="run once for each row of a table, or of finite-element results")
    add("--history", metavar="IN.csv", help="check the rows of a table as the instants of one load history")
    add_repeatable("--column", metavar="NAME=HEADING", help="feed a variable from this column")
    add_repeatable(
        "--table-unit",
        metavar="[NAME=]UNIT",
        help="the unit of that column, or of all in use that state none",
    )
    add("--sheet", metavar="NAME", help="the workbook's sheet to read")
    add_repeatable("--sweep", metavar="NAME=FROM:TO:STEP", help="run for each value; repeat for a grid")
    add(
        "--decimal",
        choices=("point", "comma"),
        help="the table's decimal mark, where 1,400 leaves it in doubt",
    )
    add(
        "--out",
        metavar="OUT.csv",
        help="write each row's results (.csv, .xlsx, .parquet, or .vtu for a mesh)",
    )
    # Editors' clients pass this to a language server.
    add("--stdio", action="store_true", help=argparse.SUPPRESS)
    add("--version", action="version", version=f"mdsl {__version__}")
    options = parser.parse_intermixed_args(arguments)
    named = options.words and options.words[0] in ("run", "lint", "lsp", *LISTINGS)
    options.action = options.words.pop(0) if named else "run"
    if options.action == "run":
        _check_run(options, bool(named))
    if options.action == "lint":
        _check_lint(options)
    if options.action == "lsp":
        _check_lsp(options, parser)
    return options


def _check_run(options: argparse.Namespace, named: bool) -> None:
    scripts = len(options.words) + (options.script is not None)
    many_rows = options.table is not None or bool(options.sweep)
    has_history = options.history is not None
    if not scripts and (named or options.json or options.report or many_rows or options.set or has_history):
        raise OptionError("there is no script to run", "give a file, - for standard input, or -c 'SCRIPT'")
    if has_history:
        _check_history(options)
    if scripts > 1:
        raise OptionError(
            "give one script: a file, - for standard input, or -c", "put a path with spaces in quotes"
        )
    if options.interactive and (options.json or options.report or many_rows):
        raise OptionError("-i cannot go with --json, --report, --table or --sweep")
    if options.out is not None and not many_rows:
        raise OptionError("--out needs --table or --sweep", "for a single run, use --json or --report")
    reading = [name for name in _READING if getattr(options, name)]
    if reading and options.table is None and not has_history:
        raise OptionError(f"--{reading[0].replace('_', '-')} needs --table or --history")
    if options.report is not None and not options.report.lower().endswith((".html", ".htm", ".md", ".pdf")):
        raise OptionError("the report's name must end in .html, .md or .pdf")
    if options.detail and options.report is None:
        raise OptionError("--detail needs --report", "for the working in the terminal, use --steps")


def _check_history(options: argparse.Namespace) -> None:
    if options.table is not None or options.sweep:
        other = "--sweep" if options.sweep else "--table"
        raise OptionError(
            f"--history cannot go with {other}", "try a value with --set, or find the least one with solve"
        )
    if options.out is not None:
        raise OptionError(
            "--history gives one result, so --out has no rows to write",
            "use --json or --report; for n at each instant, use --table in place of --history",
        )
    if options.interactive:
        raise OptionError("-i cannot go with --history")


def _check_lint(options: argparse.Namespace) -> None:
    if not options.words and options.script is None:
        raise OptionError("there is no script to lint", "give files, - for standard input, or -c 'SCRIPT'")
    if (
        options.interactive
        or options.steps
        or options.sweep
        or options.table
        or options.history
        or options.column
        or options.table_unit
        or options.sheet
        or options.report
        or options.out
    ):
        raise OptionError("lint runs nothing, so it takes only --json, --strict, --set, --units and --plugin")


def _check_lsp(options: argparse.Namespace, parser: argparse.ArgumentParser) -> None:
    given = {name for name, value in vars(options).items() if value and value != parser.get_default(name)}
    if given - {"action", "plugin", "units", "stdio"}:
        raise OptionError("lsp gets its scripts from an editor, so it takes only --plugin and --units")
