"""`--strict`, under which a warning fails the run."""

from mdsl.errors import Diagnostic
from mdsl.interpreter.session import Session
from mdsl.state.run import Run, make_strict

STRICT_FAILURE = "FAIL: there is a warning, and --strict allows none"


class StrictSession(Session):
    """A session whose every outcome is strict, so that a report from the REPL is too."""

    def outcome(self, *errors: Diagnostic) -> Run:
        run = super().outcome(*errors)
        make_strict(run)
        return run
