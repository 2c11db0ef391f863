"""A shear pin through a shaft: a command that places it, a criterion that reads it, and a function."""

from dataclasses import dataclass

from mdsl import plugin
from mdsl.plugin import Answer, Arguments, Context, Parameter, Part, Quantity, Verdict, Working, hookimpl


@dataclass(frozen=True)
class Pin:
    label: str
    breaks: Quantity


def place(given: Arguments, context: Context) -> Pin:
    shafts = [each.section.diameter for each in context.part.segments]
    plugin.require(len(shafts) == 1 and shafts[0] is not None, "a pin needs a round shaft with no steps")
    plugin.require(given["d"] < shafts[0], "a pin of {d} is too thick for its shaft", d=given["d"])
    return Pin(context.label, context.work.step("Tb", "Su*pi/4*d^2*D", "torque that shears it", D=shafts[0]))


def answer(given: Arguments, context: Context) -> Answer:
    return Answer(context.label, {"breaks": context.part.items_of(Pin)[-1].breaks}, shown=("breaks",))


def assess(part: Part, given: Arguments, work: Working) -> Verdict:
    pins = part.items_of(Pin)
    plugin.require(len(pins) == 1 and part.resultants is not None, "this needs one pin, and load T=")
    plugin.require(not part.is_line, "a pin has no place, so it cannot take loads along the shaft")
    n = work.step("n", "Tb/abs(T)", "factor of safety", Tb=pins[0].breaks, T=part.resultants.T)
    return Verdict(n, {"breaks": pins[0].breaks}, shown=("breaks",), where=pins[0].label)


@hookimpl
def mdsl_commands() -> list[plugin.Command]:
    size = Parameter("d", plugin.LENGTH, "diameter of the pin", required=True, above=0)
    strength = Parameter("Su", plugin.STRESS, "ultimate shear strength", required=True, above=0)
    help = "A pin through a round shaft, in double shear. Field: breaks."
    return [plugin.Command(name="pin", help=help, parameters=(size, strength), place=place, answer=answer)]


@hookimpl
def mdsl_criteria() -> list[plugin.Criterion]:
    return [plugin.Criterion(name="pin", help="The torque that shears the pin, over T.", assess=assess)]


@hookimpl
def mdsl_functions() -> list[plugin.Function]:
    strength = Parameter("Sut", plugin.STRESS, "tensile strength", above=0)
    help = "A steel's ultimate shear strength, as 0.67 Sut."
    return [plugin.Function(name="shear_of", help=help, parameters=(strength,), evaluate=lambda S: 0.67 * S)]
