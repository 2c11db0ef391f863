"""The language server. Its libraries are an extra, so only `start` is imported with the package."""

from importlib.util import find_spec
from typing import TextIO

from mdsl.interfaces.options import OptionError
from mdsl.plugin_system.catalog import Catalog
from mdsl.units.kinds import System


def start(catalog: Catalog, plugin_files: list[str], units: System | None, stdout: TextIO) -> int:
    """Serve an editor on standard input and `stdout` until it leaves. Returns the exit status."""
    if find_spec("pygls") is None:
        raise OptionError("the language server needs pygls", 'install it: pip install "mdsl[lsp]"')
    from mdsl.interfaces.lsp.server import serve

    return serve(catalog, plugin_files, units, stdout)
