"""The questions: `principal`, `check`, `solve`, `reactions` and `deflection`."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from mdsl.calculation.parameters import Parameter
from mdsl.calculation.rows import count_rows
from mdsl.checks.arguments import PRINCIPAL, Rule, parameters_for
from mdsl.checks.beam_answers import deflection_answer, reactions_answer
from mdsl.checks.case_inputs import Method
from mdsl.checks.duty import cases_of_duty, require_one_part
from mdsl.checks.question import Question
from mdsl.checks.run import Check, principal
from mdsl.commands.bound_command import Call
from mdsl.commands.core import PLACE, CoreCommand
from mdsl.commands.curved import require_straight
from mdsl.errors import Code, ScriptError
from mdsl.evaluation.cases import ByCase
from mdsl.evaluation.lists import ValueList
from mdsl.evaluation.parameter_values import ANY
from mdsl.evaluation.pending import Pending
from mdsl.language import tree
from mdsl.mechanics.model.criterion import Criterion
from mdsl.mechanics.model.loads import Segment
from mdsl.mechanics.model.notch import Notch
from mdsl.mechanics.numerics.stock_sizes import SERIES
from mdsl.parts.description import Declaration, PartDescription
from mdsl.plugin_system.catalog import Catalog
from mdsl.plugin_system.command import PositionalArgument
from mdsl.results.result import Result
from mdsl.solve.requirement import Requirement
from mdsl.solve.rounding import Rounding
from mdsl.solve.solve import Sizing
from mdsl.solve.whole_history import at_every_instant

ROUND = Parameter(
    "round",
    ANY,
    "a step, series or list of sizes to round to, on the safe side",
    words=SERIES,
    above=0,
    many=True,
)
_WHERE = replace(
    PLACE, required=False, help="place along the part; where the deflection is largest if left out"
)


def _parameters(rule: Rule | None, catalog: Catalog) -> tuple[Parameter, ...]:
    return parameters_for(rule, catalog.properties)


def _principal(call: Call) -> Any:
    return call.ask(call.per_case(principal))


def _questions(call: Call) -> dict[str, Question]:
    """The questions of a check, by load case."""
    catalog, named = call.environment.catalog, cases_of_duty(call.kind, call.arguments)
    check = Check(catalog, call.kind, together=named is not None, compares=call.word == "all")
    if check.compares and call.environment.history:
        message = "check all cannot take a history, since each theory has its own worst instant"
        raise ScriptError(message, "write a check for each theory", code=Code.ARGUMENT)
    if named and call.cases:
        raise ScriptError("this already names its cases, so it cannot take case=", code=Code.ARGUMENT)
    questions = call.per_case(check) if named is None else call.all_cases(check, named)
    if named is not None:
        require_one_part(catalog, call.kind, questions[""].cases)
    if needs_part(call):
        return questions
    # The material stays, since its properties can stand for the criterion's arguments.
    return {
        case: each.without_part(keep_material=True) if each.waits_for_part else each
        for case, each in questions.items()
    }


def needs_part(call: Call) -> bool:
    """Whether the rule of a `check` or `solve` reads the part."""
    rule = call.kind
    return not (
        isinstance(rule, Criterion) and rule.needs_part and not rule.needs_part(call.arguments.keys())
    )


def _check(call: Call) -> Any:
    return call.ask(_questions(call), is_requirement=True)


def _own_requirements(call: Call) -> list[Requirement]:
    """Those of the criterion that `solve` itself names, or of the default theory."""
    call = call._replace(arguments={name: each for name, each in call.arguments.items() if name != "round"})
    return [each._replace(is_own=True) for each in call.requirements(_questions(call))]


def _rounding(call: Call) -> Rounding:
    """A list of sizes comes as a tuple, and so does a single step."""
    rounding = call.arguments.get("round")
    if isinstance(rounding, ByCase):
        raise ScriptError("round cannot differ between load cases", code=Code.ARGUMENT)
    if isinstance(rounding, Pending):
        raise ScriptError("round cannot depend on the unknown", code=Code.ARGUMENT)
    if call.environment.history and count_rows(rounding):
        raise ScriptError("round cannot vary over a history", code=Code.ARGUMENT)
    if isinstance(rounding, tuple):
        (typed,) = (each.value for each in call.typed if each.name.name == "round")
        assert not isinstance(typed, tree.String | tree.Unknown)
        return rounding if isinstance(call.environment.evaluator().value(typed), ValueList) else rounding[0]
    return rounding


def _solve(call: Call) -> Result:
    environment = call.environment
    requirements = list(environment.requirements)
    if call.word or not requirements or any(each.name.name != "round" for each in call.typed):
        requirements += _own_requirements(call)
    if environment.history:
        requirements = [*map(at_every_instant, requirements)]
    sizing = Sizing(requirements, _rounding(call), environment.typed_units or "SI")
    result = environment.result("solve", call.span, sizing.answer)
    environment.settle(sizing.substitution)
    return result


def _without_size(declaration: Declaration) -> Declaration:
    """Reactions need no size where statics or a uniform section decides them."""
    if not declaration.is_pending:
        return declaration
    length = {name: value for name, value in declaration.arguments.items() if name == "length"}
    return declaration._replace(
        arguments=length, place=lambda given, _: Segment(None, given.get("length"), declaration.span)
    )


def _notches_as_places(part: PartDescription, *, length_counts: bool) -> PartDescription:
    """Keep only the places of the notches, which set how far a part with no length reaches.

    `length_counts` says that the answer depends on the length, whatever the loads are.
    """
    runs_to_an_end = any(
        each.command == "distributed" and not {"from", "to"} <= each.arguments.keys() for each in part.placed
    )
    has_length = any("length" in each.arguments for each in part.sections)
    places = [
        each._replace(
            arguments={"x": each.arguments["x"]}, place=lambda given, _: Notch(None, {}, {}, given["x"])
        )
        for each in part.notches
        if "x" in each.arguments and not has_length
    ]
    needed = length_counts or runs_to_an_end or part.own_weight
    return part._replace(notches=tuple(each for each in places if needed or not each.is_pending))


def _without_items(part: PartDescription) -> PartDescription:
    """Items put no load on the part."""
    supports, placed = (
        [each._replace(extensions=()) for each in group] for group in (part.supports, part.placed)
    )
    return part._replace(supports=tuple(supports), placed=tuple(placed), items=())


def _reactions_rest_on_stock(part: PartDescription) -> bool:
    """Whether the reactions depend on the material, or on the size of even a uniform section."""
    redundant = len(part.supports) + sum(each.command == "fixed" for each in part.supports) > 2
    gives = part.shear_deflection or any("k" in each.arguments for each in part.supports)
    return (
        bool(part.own_weight) or (redundant and gives) or any(each.reads_part for each in part.declarations())
    )


def _ask_of(call: Call, method: Method, reduced: PartDescription) -> Any:
    """Ask of only as much of the part as bears on the answer."""
    part, catalog = call.environment.part, call.environment.catalog
    # What an outside command reads and places is not known until it runs, so nothing is left out then.
    has_outside = any(catalog.is_from_outside(each.command, each.arguments) for each in part.declarations())
    return call.ask(call.per_case(method, part if has_outside else reduced))


def _reactions(call: Call) -> Any:
    require_straight(call.environment.part, "reactions")
    about = _without_items(_notches_as_places(call.environment.part, length_counts=False))
    if _reactions_rest_on_stock(about):
        return _ask_of(call, reactions_answer, about)
    # Two fixed supports share the torque about the shear centre, whose place depends on the size.
    off_centre = any(each.arguments.get("through") == "centroid" for each in about.sections)
    if not (off_centre and sum(each.command == "fixed" for each in about.supports) > 1):
        about = about._replace(sections=tuple(map(_without_size, about.sections)))
    return _ask_of(call, reactions_answer, about._replace(material=()))


def _deflection(call: Call) -> Any:
    require_straight(call.environment.part, "deflection")
    about = _notches_as_places(call.environment.part, length_counts="x" not in call.arguments)
    return _ask_of(call, deflection_answer, _without_items(about))


_question: Callable[..., CoreCommand] = partial(CoreCommand, role="question")
COMMANDS = (
    _question(
        name="principal",
        parameters=PRINCIPAL,
        parameters_by_kind=lambda _, catalog: (*PRINCIPAL, *catalog.added_properties),
        run=_principal,
        help="The stresses at the point of largest shear, with no strength needed.",
        example="stress sx=120MPa, sy=60MPa, txy=40MPa; principal plane=30deg",
    ),
    _question(
        name="check",
        takes=PositionalArgument("[CRITERION|all]", choices=("all",), registry="rules"),
        parameters_by_kind=_parameters,
        parameters=parameters_for(None),
        run=_check,
        help=(
            "The factor of safety at the worst point. With no criterion: vonmises if ductile, "
            "modifiedmohr if brittle."
        ),
        example="shaft d=50mm; load T=1kN*m, P=15kN; check vonmises Sy=331MPa, n=2",
    ),
    _question(
        name="solve",
        takes=PositionalArgument(
            "[CRITERION]", registry="rules", help="name one, or leave it out for the default theory"
        ),
        parameters_by_kind=lambda rule, catalog: (*_parameters(rule, catalog), ROUND),
        parameters=(*parameters_for(None), ROUND),
        run=_solve,
        help=(
            "Find the one unknown, written ?, that meets every check and assert that waits for it, and the "
            "criterion named here. Fields: exact, value, and those of check."
        ),
        example="shaft d=?; load T=1kN*m; solve tresca Ss=100MPa, round=R20",
    ),
    _question(
        name="reactions",
        run=_reactions,
        help=(
            "What each support puts on the shaft. Fields by support: r.A.Fx Fy Fz F T My Mz; "
            "and by named element: r.pinion.Ft Fr Fa T."
        ),
        example="bearing A x=0; bearing B x=1m; force Fy=-1kN, x=0.3m; reactions",
    ),
    _question(
        name="deflection",
        parameters=(_WHERE,),
        run=_deflection,
        help=(
            "The elastic line. Fields: x y z total slope, and twist and stretch from the left end "
            "to the x given, or else to the right end."
        ),
        example="material E=207GPa; shaft d=20mm; force Fy=-100N, x=300mm; deflection",
    ),
)
