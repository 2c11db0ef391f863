"""The `%%mdsl` cell magic, and the rich display of results in IPython."""

import io
import sys
from pathlib import Path
from typing import Any

from mdsl.errors import MdslError, Source
from mdsl.interfaces.showing import public_run
from mdsl.interpreter.loading import installed
from mdsl.interpreter.session import Session
from mdsl.output.load_cases import answered_since
from mdsl.output.terminal import Terminal


class _Cells:
    """State lasts from cell to cell. A cell that fails changes nothing."""

    def __init__(self, shell: Any):
        self._shell, self._session = shell, Session(installed())

    def run(self, line: str, cell: str) -> None:
        """Run the cell as mdsl. `%%mdsl reset` starts afresh. The outcome is in `_mdsl`."""
        from IPython.core.error import UsageError
        from IPython.display import publish_display_data

        from mdsl.report.writer import run_html

        if line.strip() not in ("", "reset"):
            raise UsageError("%%mdsl takes only the word reset")
        before = Session(installed()) if line.strip() else self._session
        after, text = before.copy(), io.StringIO()
        try:
            after.run(after.parse(Source("<cell>", cell), Path()))
        except MdslError as error:
            Terminal(sys.stderr).diagnostics([error.diagnostic])
            # This stops "Run all", without a traceback.
            raise UsageError("the cell failed, and changed nothing") from None
        run, earlier, entries = after.outcome(), before.environment.entries, after.environment.entries
        Terminal(text).entries_since(earlier, entries)
        Terminal(sys.stderr).diagnostics(after.diagnostics_since(before))
        html = run_html(run, len(earlier), answered_since(earlier, entries))
        shown = {"text/html": html, "text/plain": text.getvalue()}
        publish_display_data(shown)  # type: ignore[no-untyped-call]
        self._session, self._shell.user_ns["_mdsl"] = after, public_run(run)


def load_ipython_extension(shell: Any) -> None:
    """Called by `%load_ext mdsl`."""
    shell.register_magic_function(_Cells(shell).run, "cell", "mdsl")
