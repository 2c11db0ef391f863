"""Giving a variable its value: the script's own, or the one from outside that replaces it."""

from mdsl.checks.duty import cases_of_duty
from mdsl.errors import Code, ScriptError, warning
from mdsl.evaluation import arithmetic, temperatures
from mdsl.evaluation.cases import each_value
from mdsl.evaluation.expressions import Variable
from mdsl.evaluation.origin import Evaluated, Origin
from mdsl.evaluation.pending import Unknown, unknowns_in
from mdsl.language import tree
from mdsl.language.scanner import plain_unit_text
from mdsl.results.result import Result
from mdsl.state.environment import Environment
from mdsl.units.display import describe
from mdsl.units.registry import Q, Quantity, is_angular, is_quantity, unit
from mdsl.wording import suggestion


def script_variables(script: tree.Script) -> tuple[set[str], set[str]]:
    """The names that a script sets, and those that it reads."""
    assigned = {each.name.name for each in script.statements if isinstance(each, tree.Assignment)}
    return assigned, (set(tree.variables_read(script.statements)) - tree.PI_NAMES) | script.yielding_units


def spelling(units: tree.Units | None) -> str | None:
    return plain_unit_text(units.span.text) if units else None


def match_overrides(script: tree.Script, environment: Environment) -> None:
    """Refuse a value from outside that the script has no use for, and set those that it only reads."""
    unused = environment.unused_overrides
    if not unused:
        return
    assigned, read = script_variables(script)
    for name in list(unused):
        arithmetic.refuse_bare_rate(unused[name].units, f"the value given for {name}")
        if name not in assigned and name not in read:
            help = suggestion(name, assigned | read) or f"write {name} = ... in the script, and use it"
            raise ScriptError(f"the script has no variable {name} to set", help, code=Code.UNKNOWN_NAME)
        if name not in read:
            message = f"{name} is set from outside, but the script never uses it, so it changes nothing"
            help = f"use the variable in a command, such as load T={name}"
            environment.warn(warning("override-unused", message, help, code=Code.UNUSED))
        if name not in assigned:
            environment.variables[name] = Variable(unused.pop(name))


def value_for(statement: tree.Assignment, environment: Environment) -> Variable:
    """What an assignment of an expression or of `?` gives its variable."""
    name, node = statement.name.name, statement.value
    assert not isinstance(node, tree.Command)
    if isinstance(node, tree.Definition):
        return environment.evaluator(statement.span).function_from(node)
    if isinstance(node, tree.Unknown):
        units = node.units.unit if node.units else unit("")
        own = Variable(Unknown(name, units, node.span), spelling(node.units))
    else:
        evaluator = environment.evaluator(statement.span)
        _, value, origin = evaluator.shown(node)
        own = Variable(value, evaluator.shown_in(node), origin)
        if not unknowns_in([own.value]) and not environment.has_arrays and _calls_own_function(node):
            own = own._replace(calls=evaluator.calls_in(node))
    if name in environment.unused_overrides:
        given = _fitted(statement, own, environment.unused_overrides.pop(name), environment)
        typed = node.units if isinstance(node, tree.Unknown) else node.target
        given = arithmetic.convert(typed.unit, given) if typed else given
        return Variable(given, own.shown_in, Origin(own.origin.temperatures, own.origin.is_rise))
    if name in environment.overrides and name not in tree.variables_read(node):
        message = f"{name} was set from outside, but from here on it has this value"
        help = "use another name for one of the two"
        environment.warn(warning("override-replaced", message, help, statement.span, code=Code.REPLACED))
    return own


def _calls_own_function(node: tree.Shown) -> bool:
    return any(isinstance(each, tree.Call) and each.is_own for each in tree.parts_of(node))


def assign(statement: tree.Assignment, variable: Variable, environment: Environment) -> None:
    origin = variable.origin.kept_with(variable.value)
    if isinstance(statement.value, tree.Command) and environment.cases:
        origin = origin._replace(cases=cases_asked(statement.value, environment))
    environment.variables[statement.name.name] = variable._replace(origin=origin)


def cases_asked(command: tree.Command, environment: Environment) -> frozenset[str]:
    """The load cases that a question names, or those that it sums into one answer, as for damage."""
    cases, rule = environment.cases, None
    if command.name.name in ("check", "solve") and command.words:
        rule = environment.catalog.rules.get(command.words[0].span.text)
    named = {each.name.name: tree.cases_named(command, cases, each.name.name) for each in command.arguments}
    together = cases_of_duty(rule, named)
    if together is None:
        return tree.cases_named(command, cases)
    return frozenset(together or named.get("case") or cases)


def _fitted(statement: tree.Assignment, own: Variable, given: Quantity, environment: Environment) -> Quantity:
    """The value from outside, once it is known to be of the same kind as the script's own."""
    name, variables = statement.name.name, environment.variables
    first = next(iter(each_value(own.value)))
    model = Q(1, first.units) if isinstance(first, Unknown) else first
    if is_quantity(model) and not arithmetic.is_bare_zero(model):
        if arithmetic.is_bare_zero(given):
            given = Q(0.0, model.units)
        same = given.dimensionality == model.dimensionality
        if not same or (is_angular(given.units) != is_angular(model.units) and not own.origin.from_pi):
            kind = "has no unit" if arithmetic.is_bare(given) else f"is {describe(given)}"
            message = f"{name} is {describe(model)} in the script, but the value given for it {kind}"
            raise ScriptError(message, arithmetic.unit_hint(given, model.units), code=Code.DIMENSION)
    if temperatures.is_in_degrees(model):
        given = _fitted_degrees(statement, model, own.origin, given, environment)
    read = (variables[each].value for each in tree.variables_read(statement.value) if each in variables)
    if any(isinstance(each, Result) for each in read):
        message = f"{name} is a result of the script, but the value given from outside replaces it"
        environment.warn(warning("result-overridden", message, "", statement.span, code=Code.REPLACED))
    return given


def _fitted_degrees(
    statement: tree.Assignment, own: Quantity, origin: Origin, given: Quantity, environment: Environment
) -> Quantity:
    name, node = statement.name.name, statement.value
    if (
        isinstance(node, tree.Shown)
        and temperatures.is_on_a_scale(given)
        and Evaluated(node.expression, own, origin).is_likely_rise
    ):
        message = "{name} looks like a difference in the script, but is given a temperature"
        help = "write a rise in K, delta_degC or delta_degF"
        environment.warn(
            warning("rise-as-temperature", message, help, statement.span, code=Code.DOUBTFUL_TEXT, name=name)
        )
    return temperatures.overriding(name, own, given, origin.temperatures == 1)
