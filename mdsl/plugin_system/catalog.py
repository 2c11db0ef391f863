"""The plugins in use, and what they provide by name."""

import importlib.util
import math
import re
import sys
from collections.abc import Collection, Sequence
from functools import cache, cached_property
from importlib import metadata
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar

import pluggy

from mdsl import __version__
from mdsl.calculation.functions import BUILT_IN_FUNCTIONS, Function
from mdsl.calculation.parameters import Declared, Parameter
from mdsl.calculation.rows import is_one_value
from mdsl.errors import Code, Diagnostic, FileError, PluginError, warning
from mdsl.language.lexer import RESERVED
from mdsl.mechanics.doubts.built_in import DOUBTS
from mdsl.mechanics.doubts.doubt import Doubt
from mdsl.mechanics.model.criterion import Criterion
from mdsl.mechanics.model.material import PROPERTIES, MaterialEntry, check_properties
from mdsl.mechanics.model.notch import NotchType
from mdsl.mechanics.model.section import SectionType
from mdsl.mechanics.stress.theory import Theory
from mdsl.plugin_system.command import Command, Extension
from mdsl.plugin_system.guards.declarations import faults_of, faults_of_property
from mdsl.plugin_system.guards.wrapping import guarded
from mdsl.plugin_system.hooks import Hooks
from mdsl.plugin_system.lookups import AnEntry, Entry
from mdsl.plugin_system.readers import Reader
from mdsl.plugin_system.registry import ExactRegistry, MaterialRegistry, Provider, Registry

T = TypeVar("T")

_CORE = Provider("mdsl", f"mdsl {__version__}")


class Catalog:
    """Installed plugins, and those in `files`. One that cannot be loaded is skipped, and is in `problems`."""

    def __init__(self, built_in_commands: Sequence[Command], files: Sequence[str | Path] = ()):
        self._manager = pluggy.PluginManager("mdsl")
        self._manager.add_hookspecs(Hooks)
        self.origins: list[Provider] = []
        self.problems: list[Diagnostic] = []
        for entry in sorted(metadata.entry_points(group="mdsl"), key=lambda each: each.value):
            self._register(Provider(entry.module, _distribution(entry.dist)), entry.load)
        for path in dict.fromkeys(Path(each).resolve() for each in files):
            if not path.is_file():
                raise FileError(f"there is no plugin file {path}")
            self._register(Provider(path.stem, str(path)), lambda path=path: _import_file(path))
        self.has_outside_plugins = not all(each.is_built_in for each in self.origins)
        self.added_properties = self._added_properties()
        self.properties: tuple[Parameter, ...] = (*PROPERTIES, *self.added_properties)
        self.rules: Registry[Theory | Criterion] = Registry(
            "criterion", [*self._collect("mdsl_theories", Theory), *self._collect("mdsl_criteria", Criterion)]
        )
        self.theories = [each for each in self.rules if isinstance(each, Theory)]
        self.doubts = [*DOUBTS, *(each for each, _ in self._collect("mdsl_doubts", Doubt))]
        self.sections = Registry("section", self._collect("mdsl_sections", SectionType))
        self.notches = Registry("notch", self._collect("mdsl_notches", NotchType))
        built_in = [(each, _CORE) for each in BUILT_IN_FUNCTIONS.values()]
        self.functions = ExactRegistry("function", [*built_in, *self._collect("mdsl_functions", Function)])
        self._commands_and_extensions: list[tuple[Any, Provider]] = self._collect(
            "mdsl_commands", Command, Extension
        )
        added = [entry for entry in self._commands_and_extensions if isinstance(entry[0], Command)]
        self.commands: Registry[Command] = Registry(
            "command", [*((each, _CORE) for each in built_in_commands), *added]
        )

    def built_in_notch(self, name: str) -> NotchType:
        return self.notches.built_in(name)

    @cached_property
    def materials(self) -> MaterialRegistry:
        """Read on first use, since most scripts give their material by value."""
        return MaterialRegistry("material", self._collect("mdsl_materials", MaterialEntry))

    @cached_property
    def provided_readers(self) -> list[tuple[Reader, Provider]]:
        """The readers, loaded on first use. Outside plugins come first, so they can take over a format."""
        return sorted(self._collect("mdsl_readers", Reader), key=lambda entry: entry[1].is_built_in)

    @property
    def readers(self) -> list[Reader]:
        return [each for each, _ in self.provided_readers]

    @cached_property
    def _entries(self) -> list[tuple[Entry, Provider]]:
        return self._collect("mdsl_entries", Entry)

    def entries(self, catalogue: type[AnEntry]) -> Registry[AnEntry]:
        """What all plugins give for a catalogue that one of them defines. Read on first use."""
        own = [(each, origin) for each, origin in self._entries if isinstance(each, catalogue)]
        return Registry(catalogue.SORT, own)

    def registry(self, name: str) -> Registry[Any]:
        """The registry that a command's `PositionalArgument` names, such as "sections"."""
        registry: Registry[Any] = getattr(self, name)
        return registry

    def extensions_of(self, command: Command) -> list[Extension]:
        return [each for each, _ in self.provided_extensions(command)]

    def provided_extensions(self, command: Command) -> list[tuple[Extension, Provider]]:
        """The command's extensions. Outside plugins come last, so their parameters outrank built-in ones."""
        if command.role not in ("support", "load", "item"):
            return []
        entries = sorted(self._commands_and_extensions, key=lambda entry: not entry[1].is_built_in)
        return [
            (each, origin)
            for each, origin in entries
            if isinstance(each, Extension) and each.name == command.name
        ]

    def is_from_outside(self, command: str, arguments: Collection[str]) -> bool:
        """Whether an outside plugin defines the command, or adds one of these arguments to it."""
        return any(
            not origin.is_built_in
            and each.name == command
            and (isinstance(each, Command) or any(own.name in arguments for own in each.parameters))
            for each, origin in self._commands_and_extensions
        )

    def _added_properties(self) -> tuple[Parameter, ...]:
        """Plugins may share a property, such as Se, if they agree on its kind."""
        known = {each.name: each for each in PROPERTIES}
        for each, origin in self._collect("mdsl_properties", Parameter):
            if known.setdefault(each.name, each).kinds != each.kinds:
                message = f"plugin {origin} declares the material property {each.name} with another kind"
                raise PluginError(message)
        return tuple(known.values())[len(PROPERTIES) :]

    def _register(self, origin: Provider, load: Any) -> None:
        name = str(len(self.origins))
        try:
            module = load()
            if self._manager.is_registered(module):
                return
            self._manager.register(module, name)
            self._manager.check_pending()
            if not self._manager.get_hookcallers(module):
                raise LookupError("it has no function marked @hookimpl")
        except (Exception, SystemExit) as error:
            if self._manager.has_plugin(name):
                self._manager.unregister(name=name)
            message = f"plugin {origin} could not be loaded and is skipped: {type(error).__name__}: {error}"
            self.problems.append(warning("plugin-skipped", message, code=Code.PLUGIN))
        else:
            self.origins.append(origin)
            if not origin.is_built_in:
                self._warn_of_unmarked_hooks(origin, module)

    def _warn_of_unmarked_hooks(self, origin: Provider, module: object) -> None:
        marked = {each.name for each in self._manager.get_hookcallers(module) or ()}
        for hook in vars(Hooks):
            if hook.startswith("mdsl_") and hook not in marked and callable(getattr(module, hook, None)):
                message = f"{hook} of plugin {origin} is not marked @hookimpl, and is skipped"
                self.problems.append(warning("hook-not-marked", message, code=Code.PLUGIN))

    def _collect(self, hook: str, sort: type[T], *other_sorts: type) -> list[tuple[T, Provider]]:
        provided = []
        for implementation in getattr(self._manager.hook, hook).get_hookimpls():
            origin = self.origins[int(implementation.plugin_name)]
            try:
                items = list(implementation.function())
                for item in items:
                    if not isinstance(item, (sort, *other_sorts)):
                        raise TypeError(f"it must give {sort.__name__} objects, not {type(item).__name__}")
                    self._validate(item)
                if not origin.is_built_in:
                    items = self._from_outside(items, origin)
            except (Exception, SystemExit) as error:
                raise PluginError(
                    f"{hook} of plugin {origin} failed: {type(error).__name__}: {error}"
                ) from error
            provided += [(item, origin) for item in items]
        return provided

    def _from_outside(self, items: list[Any], origin: Provider) -> list[Any]:
        for item in items:
            if isinstance(item, Theory | Criterion | SectionType | NotchType):
                # Release 1 took these unchecked, and they must go on working.
                self.problems += [
                    warning("faulty-parameter", f"in plugin {origin}, {fault}", code=Code.PLUGIN)
                    for fault in faults_of(item)
                ]
            elif isinstance(item, Declared | Parameter):
                faults = faults_of(item) if isinstance(item, Declared) else faults_of_property(item)
                if fault := next(faults, ""):
                    raise ValueError(fault)
        return [guarded(each) for each in items]

    def _validate(self, item: Any) -> None:
        if isinstance(item, Parameter):
            if not item.kinds or item.default is not None or item.required:
                raise ValueError(
                    f"the property {item.name} needs a kind, and cannot be required or have a default"
                )
            return
        if isinstance(item, Doubt):
            return
        if isinstance(item, Reader):
            if (item.recognises is None) != (item.read is None):
                raise ValueError(f"the reader of {item.name} needs both recognises and read, or neither")
            return
        if isinstance(item.aliases, str):
            raise TypeError(f"the aliases of {item.name} must be a tuple of names")
        if isinstance(item, Entry):
            if not all(isinstance(name, str) for name in (item.name, *item.aliases)):
                raise TypeError(f"the name and aliases of {item.name} must be texts")
            return
        if isinstance(item, MaterialEntry):
            _validate_material(item, self.added_properties)
            return
        for name in (item.name, *item.aliases):
            if not name.isidentifier() or name.casefold() == "all":
                raise ValueError(f"a script cannot spell the name {name!r}")
        if not all(isinstance(each, Parameter) for each in item.parameters):
            raise TypeError(f"the parameters of {item.name} must be Parameter objects")
        fields = {"St", "Sc", *(each.name for each in self.properties)}
        if isinstance(item, Theory) and not (item.needs and set(item.needs) <= fields):
            raise ValueError(f"needs of {item.name} must be a tuple of material fields, St or Sc")
        if isinstance(item, Command):
            _validate_command(item)


def _validate_material(entry: MaterialEntry, added_properties: tuple[Parameter, ...]) -> None:
    for values in (entry.values, *(band for _, band in entry.by_size)):
        check_properties(values, entry.name, added_properties)
        for name, value in values.items():
            if not (is_one_value(value) and math.isfinite(value.magnitude)):
                raise ValueError(f"{name} of {entry.name} must be one finite value")
    if entry.flat_sizes and len(entry.flat_sizes) != len(entry.by_size):
        raise ValueError(f"{entry.name} needs one of flat_sizes for each band of by_size")


def _validate_command(command: Command) -> None:
    if reserved := RESERVED & {name.lower() for name in (command.name, *command.aliases)}:
        raise ValueError(f"{min(reserved)} is a reserved word")
    if command.role == "question":
        if command.answer is None or command.place is not None:
            raise ValueError(f"the question {command.name} needs answer, and cannot have place")
    elif command.role not in ("item", "load", "support") or command.place is None:
        raise ValueError(f"the command {command.name} needs place, and the role item, load or support")


@cache
def _distribution(dist: metadata.Distribution | None) -> str:
    """Name and version, without the e-mail parser that `dist.metadata` would run over the whole README."""
    head = (dist.read_text("METADATA") or dist.read_text("PKG-INFO") or "") if dist else ""
    return " ".join(re.findall(r"^(?:Name|Version): (.+)$", head.partition("\n\n")[0], re.MULTILINE))


def _import_file(path: Path) -> ModuleType:
    spec = importlib.util.spec_from_file_location(f"mdsl_plugin_file_{path.stem}", path)
    if spec is None or spec.loader is None:
        raise ImportError("it is not a .py file")
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module
