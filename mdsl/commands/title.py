"""`title`: what a report's title block says."""

from mdsl.calculation.parameters import Parameter
from mdsl.commands.bound_command import Call
from mdsl.commands.core import CoreCommand
from mdsl.errors import Code, ScriptError
from mdsl.evaluation.parameter_values import TEXT
from mdsl.plugin_system.command import PositionalArgument

_FIELDS = (
    Parameter("project", TEXT, "the project's name or number"),
    Parameter("author", TEXT, "who made the calculation"),
    Parameter("checker", TEXT, "who checks it"),
    Parameter("revision", TEXT, "the revision, which is also on every page"),
    Parameter("date", TEXT, "the date, as it is to be printed"),
)


def _title(call: Call) -> None:
    given = ({"name": call.word} if call.word else {}) | call.arguments
    if not given:
        raise ScriptError("title needs a name", 'write title "Input shaft", revision="B"', code=Code.ARGUMENT)
    call.environment.title |= given


COMMANDS = (
    CoreCommand(
        name="title",
        role="setting",
        takes=PositionalArgument('"NAME"'),
        parameters=_FIELDS,
        run=_title,
        help="Fill the title block of a report. It sets the fields that it names, and nothing is made up.",
        example='title "Reducer input shaft", project="R-200", revision="B"',
    ),
)
