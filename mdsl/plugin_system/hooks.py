"""The hooks that a plugin can provide."""

from collections.abc import Iterable

import pluggy

from mdsl.calculation.functions import Function
from mdsl.calculation.parameters import Parameter
from mdsl.mechanics.doubts.doubt import Doubt
from mdsl.mechanics.model.criterion import Criterion
from mdsl.mechanics.model.material import MaterialEntry
from mdsl.mechanics.model.notch import NotchType
from mdsl.mechanics.model.section import SectionType
from mdsl.mechanics.stress.theory import Theory
from mdsl.plugin_system.command import Command, Extension
from mdsl.plugin_system.lookups import Entry
from mdsl.plugin_system.readers import Reader

hookimpl = pluggy.HookimplMarker("mdsl")
_hookspec = pluggy.HookspecMarker("mdsl")


class Hooks:
    """What a plugin can provide. Each hook is a function of that name, marked with `@hookimpl`."""

    @_hookspec
    def mdsl_theories(self) -> Iterable[Theory]:
        """Static failure theories."""
        return ()

    @_hookspec
    def mdsl_sections(self) -> Iterable[SectionType]:
        """Kinds of cross-section."""
        return ()

    @_hookspec
    def mdsl_notches(self) -> Iterable[NotchType]:
        """Shapes of notch."""
        return ()

    @_hookspec
    def mdsl_materials(self) -> Iterable[MaterialEntry]:
        """Library materials."""
        return ()

    @_hookspec
    def mdsl_criteria(self) -> Iterable[Criterion]:
        """Rules for `check` and `solve` other than static theories."""
        return ()

    @_hookspec
    def mdsl_doubts(self) -> Iterable[Doubt]:
        """What checks leave out or assume, to warn of where it would turn a pass into a fail."""
        return ()

    @_hookspec
    def mdsl_commands(self) -> Iterable[Command | Extension]:
        """Statements of the language, and more arguments for those that there are."""
        return ()

    @_hookspec
    def mdsl_functions(self) -> Iterable[Function]:
        """Functions for a script's expressions."""
        return ()

    @_hookspec
    def mdsl_entries(self) -> Iterable[Entry]:
        """Entries for the catalogues that plugins define. It is called when a script first names one."""
        return ()

    @_hookspec
    def mdsl_readers(self) -> Iterable[Reader]:
        """Formats of other programs' results. It is called only when a table is read."""
        return ()

    @_hookspec
    def mdsl_properties(self) -> Iterable[Parameter]:
        """Properties that a material may have, beside the built-in ones."""
        return ()
