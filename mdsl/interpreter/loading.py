"""Loading the catalog: the built-in commands, the installed plugins, and any plugin files."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path

from mdsl.commands import BUILT_IN_COMMANDS
from mdsl.plugin_system.catalog import Catalog


@cache
def installed() -> Catalog:
    """Nothing changes a catalog once it is made, so runs can share this one."""
    return Catalog(BUILT_IN_COMMANDS)


def catalog_with(files: Sequence[str | Path] | Path) -> Catalog:
    files = [files] if isinstance(files, str | Path) else files
    return Catalog(BUILT_IN_COMMANDS, files) if files else installed()
