"""`case`: a table of load cases inside the script."""

from typing import Any

from mdsl import limits
from mdsl.commands.bound_command import Call
from mdsl.commands.core import CoreCommand
from mdsl.errors import Code, ScriptError, warning
from mdsl.evaluation.arithmetic import is_bare_zero
from mdsl.evaluation.cases import ByCase, Unset, in_case
from mdsl.evaluation.expressions import Variable
from mdsl.evaluation.origin import Origin
from mdsl.language import tree
from mdsl.plugin_system.command import PositionalArgument
from mdsl.state.environment import Environment
from mdsl.units.display import describe
from mdsl.units.registry import Q, has_offset, is_angular, is_quantity


def _case(call: Call) -> None:
    environment, name = call.environment, call.word
    _require_room(call)
    if not environment.cases:
        environment.before_cases = dict(environment.variables)
    evaluator = environment.evaluator(call.span, variables=environment.before_cases)
    own: dict[str, Variable] = {}
    for argument in call.typed:
        variable, node = argument.name.name, argument.value
        _require_settable(argument, own, environment)
        if isinstance(node, tree.String | tree.Unknown):
            message = f"a case needs a value for {variable}, and not a text or ?"
            raise ScriptError(message, span=node.span, code=Code.ARGUMENT)
        _, value, origin = evaluator.evaluated(node)
        own[variable] = Variable(value, origin=origin.kept_with(value))
        if variable in environment.overrides and variable not in tree.variables_read(node):
            message = f"{variable} was set from outside, but in case {name} it has this value"
            help = f"to scale it, write {variable}=2*{variable}"
            environment.warn(warning("override-replaced", message, help, argument.span, code=Code.REPLACED))
    for variable in dict.fromkeys([*environment.case_variables, *own]):
        environment.variables[variable] = _with_case(variable, name, own.get(variable), environment)
    environment.cases = (*environment.cases, name)
    environment.case_variables = tuple(dict.fromkeys([*environment.case_variables, *own]))


def _require_room(call: Call) -> None:
    environment = call.environment
    if not call.word.isidentifier():
        raise ScriptError("a case's name must be one word, such as start", code=Code.SYNTAX)
    if call.word in environment.cases:
        raise ScriptError(f"there is already a case {call.word}", "give all its values on one line")
    if len(environment.cases) >= limits.CASES:
        message = f"too many cases: the limit is {limits.CASES:,}"
        raise ScriptError(message, "put them in a table, and use --table", code=Code.LIMIT)
    since = (each.statement for each in reversed(environment.entries))
    last = next((each for each in since if not isinstance(each, tree.Print)), None)
    if environment.cases and last is not None and not tree.is_case(last):
        help = "move this up beside the others, so that every statement sees every case"
        raise ScriptError("cases must stand together", help)


def _require_settable(argument: tree.Argument, own: dict[str, Variable], environment: Environment) -> None:
    variable = argument.name.name
    if variable in own:
        raise ScriptError(f"{variable} is given twice", span=argument.span, code=Code.ARGUMENT)
    if variable in tree.PI_NAMES:
        raise ScriptError(f"{variable} is a reserved word", span=argument.span, code=Code.SYNTAX)
    for entry in reversed(environment.entries):
        if variable in entry.inputs and not (
            tree.is_case(entry.statement) or isinstance(entry.statement, tree.Print)
        ):
            message = f"{variable} was read on line {entry.span.line}, before this case sets it"
            raise ScriptError(message, "put the cases before the first use of their variables", argument.span)


def _with_case(variable: str, case: str, own: Variable | None, environment: Environment) -> Variable:
    """The variable, with its value in one more case."""
    base = environment.before_cases.get(variable)
    earlier = environment.variables[variable] if variable in environment.case_variables else base

    def value_in(name: str, holder: Variable | None) -> Any:
        return Unset(name) if holder is None else in_case(holder.value, name)

    values = {name: value_in(name, earlier) for name in environment.cases} | {
        case: value_in(case, own or base)
    }
    so_far, new = (each.origin if each else Origin() for each in (earlier, own or base))
    # A variable in kelvin is known to be a temperature only if it is one in every case.
    is_alike = not environment.cases or so_far.temperatures == new.temperatures
    origin = Origin(
        temperatures=new.temperatures if is_alike else 0.0,
        is_rise=so_far.is_rise,
        from_pi=so_far.from_pi or new.from_pi,
        is_list=so_far.is_list or new.is_list,
    )
    return Variable(ByCase(_of_one_kind(variable, values, origin.from_pi)), origin=origin)


def _of_one_kind(variable: str, values: dict[str, Any], from_pi: bool) -> dict[str, Any]:
    """Refuse values of different kinds, and give a bare 0 the unit of the rest."""
    sized = {case: each for case, each in values.items() if is_quantity(each) and not is_bare_zero(each)}
    if not sized:
        return values
    first, model = next(iter(sized.items()))
    for case, value in sized.items():
        angles_agree = from_pi or is_angular(value.units) == is_angular(model.units)
        if value.dimensionality != model.dimensionality or not angles_agree:
            message = f"{variable} is {describe(model)} in case {first}, but {describe(value)} in case {case}"
            raise ScriptError(message, code=Code.DIMENSION)
    if has_offset(model.units):
        return values
    return {
        case: Q(0.0, model.units) if is_quantity(each) and case not in sized else each
        for case, each in values.items()
    }


COMMANDS = (
    CoreCommand(
        name="case",
        role="setting",
        takes=PositionalArgument("NAME", required=True, help="for example case start T=2.5*T"),
        has_free_arguments=True,
        run=_case,
        help="Give variables their values in one named load case. Questions are then asked of every case.",
        example="T = 1 kN*m; case run; case start T=2.5*T; shaft d=50mm; load T=T; check Sy=331MPa",
    ),
)
