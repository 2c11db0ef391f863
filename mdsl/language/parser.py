"""Text to a syntax tree, in two steps.

`parse` knows no variables, so it takes the N in `5 kW / N` for the newton, and notes that it did.
`resolve` follows the variables down the script, and reads again each statement whose notes are wrong.
"""

import re
from collections.abc import Iterable, Mapping
from functools import cache
from itertools import islice

import lark

from mdsl import limits
from mdsl.errors import Code, ScriptError, Source, Span
from mdsl.language import tree
from mdsl.language.call_steps import ScriptWork
from mdsl.language.formula_lexer import formula_tokens
from mdsl.language.lexer import Lexer, Unfinished, lines
from mdsl.language.plain_text import PlainText
from mdsl.language.scanner import Scanner
from mdsl.language.statements import statement_of, tree_of

_ROUGH_STATEMENT = re.compile(r"(?:[\s;]++|#.*+)*+(?P<text>(?:[^\n;#,]++|,\s*+)++)|(?:[\s;]++|#.*+)++")


def parse(source: Source) -> tree.Script:
    """The tree of a script, with a `Broken` for each statement that cannot be read.

    Raises `ScriptError` only for a script that is too long as a whole.
    """
    if len(source.text) > limits.SCRIPT_CHARACTERS:
        message = f"{source.name} is too long: the limit is {limits.SCRIPT_CHARACTERS:,} characters"
        raise ScriptError(message, code=Code.LIMIT)
    text = PlainText(source)
    _refuse_too_many_statements(text)
    statements, comments, readings = [], [], {}
    for line in lines(text):
        comments += [tree.String(each.span, each.value) for each in line.comments]
        if line.tokens:
            statements.append(statement := statement_of(line))
            if line.reading.assumed or line.reading.warnings:
                readings[statement.span] = line.reading
    return _with_statements(tree.Script(source, (), tuple(comments)), statements, readings)


def resolve(script: tree.Script, variables: Iterable[str] = ()) -> tree.Script:
    """The script with its units told from its variables. `variables` are those defined before it starts.

    A statement may become `Broken`, or cease to be. Statements from other sources may be spliced in
    first, with their `readings`. A resolved script can be resolved again, for other variables.
    """
    defined = set(variables)
    text_of, work = cache(PlainText), ScriptWork()
    statements, readings = [], {}
    for statement in script.statements:
        reading = script.readings.get(statement.span)
        if reading and not reading.holds_for(defined):
            line = Lexer(text_of(statement.span.source), reading.position, reading.line, defined).statement()
            statement, reading = statement_of(line), line.reading
        statement = work.counted(statement)
        statements.append(statement)
        if reading:
            readings[statement.span] = reading
        defined.update(tree.variables_set(statement))
    return _with_statements(script, statements, readings)


def read(source: Source, variables: Iterable[str] = ()) -> tree.Script:
    """Parse and resolve a script, and raise its first error: `Unfinished`, or another `ScriptError`."""
    return without_errors(resolve(parse(source), variables))


def without_errors(script: tree.Script) -> tree.Script:
    """The script as it is, or its first error raised: `Unfinished`, or another `ScriptError`."""
    for statement in script.statements:
        if isinstance(statement, tree.Broken):
            raise (Unfinished if statement.unfinished else ScriptError).of(statement.diagnostic)
    return script


def parse_expression(text: str, name: str) -> tree.Shown:
    """One value, such as that of `--set`."""
    start = len(text) - len(text.lstrip())
    match read(Source(name, text)).statements:
        case (tree.Print(items=(tree.Shown() as shown,)),) if shown.span.start == start:
            return shown
    raise ScriptError(f"{name} needs one value, such as 50mm", code=Code.SYNTAX)


def parse_units(text: str, name: str) -> tree.Units:
    """A unit on its own, such as that of a table's column."""
    scanner = Scanner(PlainText(Source(name, text)))
    units = scanner.units_here(of_a_value=False)
    if units is None or scanner.text[scanner.position :].strip():
        raise scanner.error(0, len(scanner.text), f"{text} is not a unit")
    return units


def parse_formula(text: str) -> tree.Expression:
    """A worksheet's formula, in which no name is a unit or a command. Raises `ScriptError`."""
    try:
        statement = tree_of(formula_tokens(text))
    except lark.UnexpectedToken:
        raise ScriptError("this is not an expression", code=Code.SYNTAX) from None
    # A formula's tokens can make no other statement than a bare value.
    assert isinstance(statement, tree.Print)
    assert isinstance(statement.items[0], tree.Shown)
    return statement.items[0].expression


def _with_statements(
    script: tree.Script, statements: Iterable[tree.Statement], readings: Mapping[Span, tree.Reading]
) -> tree.Script:
    statements = tuple(statements)
    broken = {each.span for each in statements if isinstance(each, tree.Broken)}
    sound = [reading for span, reading in readings.items() if span not in broken]
    return script._replace(
        statements=statements,
        warnings=tuple(warning for each in sound for warning in each.warnings),
        yielding_units=frozenset(name for each in sound for name in each.yielding_units),
        readings=readings,
    )


def _refuse_too_many_statements(text: PlainText) -> None:
    """They are counted roughly and first, since reading them all would take many seconds."""
    if text.plain.count("\n") + text.plain.count(";") < limits.STATEMENTS:
        return
    statements = (each for each in _ROUGH_STATEMENT.finditer(text.plain) if each["text"])
    if extra := next(islice(statements, limits.STATEMENTS, None), None):
        start, end = extra.span("text")
        span = text.span(start, end, text.plain.count("\n", 0, start) + 1)
        message = f"too many statements: the limit is {limits.STATEMENTS:,}"
        raise ScriptError(message, span=span, code=Code.LIMIT)
