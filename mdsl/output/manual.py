"""Help, and the lists of plugins and materials: all made from the declarations."""

import re
import textwrap
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from mdsl.calculation.functions import BUILT_IN_FUNCTIONS
from mdsl.calculation.parameters import Declared, Parameter
from mdsl.errors import ScriptError
from mdsl.language.vocabulary import COMMON_NAMES
from mdsl.mechanics.model.answer import as_quantity
from mdsl.mechanics.model.material import MaterialEntry
from mdsl.mechanics.stress.theory import Theory
from mdsl.output.columns import aligned
from mdsl.plugin_system.catalog import Catalog
from mdsl.units.display import format_quantity
from mdsl.units.kinds import System
from mdsl.wording import suggestion

_STATEMENTS = (
    Declared(
        name="print",
        help="Show values and texts. A bare expression prints too.",
        example='print "area", pi/4*(50 mm)^2 -> in^2',
    ),
    Declared(
        name="assert",
        help="A requirement of your own: any condition, and a text to name it if you wish. It fails as a "
        "check does. If it depends on a ?, it waits, and the next solve meets it.",
        example='assert 1 in > 25 mm, "the key fits"',
    ),
    Declared(
        name="functions",
        aliases=("function",),
        help=f"+ - * / ^, brackets, pi, and {' '.join(BUILT_IN_FUNCTIONS)}. A function of your own sees its "
        "parameters, and the variables and functions as they were when it was defined.",
        example="area(d) = pi/4*d^2; hypot(600 lb, 800 lb)/area(20 mm) -> MPa",
    ),
    Declared(
        name="conditions",
        aliases=("condition",),
        help="< <= > >= == !=, joined by and, or, not. True is 1 and false is 0. if(condition, a, b) picks a "
        "value, and the branch that is not taken raises no error.",
        example="d = 60 mm; if(d > 10 mm and d <= 51 mm, 0.9, 0.8)",
    ),
    Declared(
        name="lists",
        aliases=("list",),
        help="Values of one dimension in square brackets. Arithmetic goes item by item. min, max and sum "
        "take a list, lookup and interp read a table of two, and solve takes round=[...] as stock sizes.",
        example="lookup(25 mm, [22, 30, 38] mm, [6, 8, 10] mm)",
    ),
)
_BEYOND_THE_LANGUAGE = (
    "mdsl materials lists the material library, and mdsl plugins all that is loaded.",
    "mdsl --help lists the options for reports, tables, sweeps and histories, and mdsl lint and mdsl lsp.",
)
_LIMITS = (("above", ">"), ("least", ">="), ("most", "<="), ("below", "<"))


class Topic(NamedTuple):
    group: str
    usage: str
    declared: Declared


def topics(catalog: Catalog) -> Iterator[Topic]:
    for command in catalog.commands:
        declared = replace(command, parameters=command.parameters_for("", catalog))
        yield Topic("Commands", command.usage, declared)
    for statement in _STATEMENTS:
        yield Topic("Commands", statement.name, statement)
    for function in catalog.functions:
        if not catalog.functions.is_built_in(function):
            arguments = ", ".join(each.name for each in function.parameters) or "..."
            yield Topic("Functions", f"{function.name}({arguments})", function)
    for rule in catalog.rules:
        group = "Static theories" if isinstance(rule, Theory) else "Other criteria"
        yield Topic(group, f"check {rule.name}", rule)
    for section in catalog.sections:
        yield Topic("Sections", f"section {section.name}", section)
    for notch in catalog.notches:
        yield Topic("Notches", f"notch {notch.name}", notch)


def parameter_row(parameter: Parameter) -> list[str]:
    """Return a parameter's name, the values that it takes, and its help."""

    def text(value: Any) -> str:
        return value if isinstance(value, str) else format_quantity(as_quantity(value), "SI", figures=7)

    takes = [re.sub(r"^an? ", "", kind.name) for kind in parameter.kinds]
    if words := "|".join(parameter.words):
        takes.append(words)
    facts = [" or ".join(takes)]
    for name, sign in _LIMITS:
        if (limit := getattr(parameter, name)) is not None:
            facts.append(f"{sign} {text(limit)}")
    if parameter.required:
        facts.append("required")
    elif parameter.default is not None:
        facts.append(f"default {text(parameter.default)}")
    return [parameter.name, ", ".join(facts), parameter.help]


def help_lines(catalog: Catalog, topic: str = "") -> list[str]:
    every = list(topics(catalog))
    if not topic:
        lines = [
            "mdsl: a unit-aware language for machine design",
            "",
            "  shaft d=50mm; load T=1kN*m, P=15kN; check vonmises Sy=331MPa",
        ]
        for group in dict.fromkeys(each.group for each in every):
            names = " ".join(each.declared.name for each in every if each.group == group)
            lines += ["", f"{group}:", *_wrapped(names)]
        return [*lines, "", "help TOPIC tells more about any of these.", *_BEYOND_THE_LANGUAGE]
    wanted = topic.split()[-1].casefold()
    pages = [
        each for each in every if wanted in map(str.casefold, (each.declared.name, *each.declared.aliases))
    ]
    if not pages and (function := BUILT_IN_FUNCTIONS.get(wanted)):
        pages = [Topic("Functions", f"{function.name}(...)", function)]
    if not pages:
        near = suggestion(wanted, (each.declared.name for each in every))
        raise ScriptError(
            f"there is no help on {topic}", near or "help lists the topics, and mdsl --help the options"
        )
    return [line for each in pages for line in (*_page(each, every), "")][:-1]


def _wrapped(text: str) -> list[str]:
    return textwrap.wrap(text, 100, initial_indent="  ", subsequent_indent="  ")


def _page(topic: Topic, every: list[Topic]) -> Iterator[str]:
    declared = topic.declared
    yield topic.usage + (f"   (also {', '.join(declared.aliases)})" if declared.aliases else "")
    yield from _wrapped(declared.help)
    if declared.formula:
        yield from ("", f"  {declared.formula}")
    if isinstance(declared, Theory):
        yield f"  Needs {', '.join(declared.needs)}. For the options, see help check."
    if declared.parameters:
        rows = aligned([parameter_row(each) for each in declared.parameters])
        yield from ("", *(f"  {row}" for row in rows))
    stem = "check" if declared.name == "solve" else declared.name
    others = (each for each in every if each.group != "Commands")
    if kinds := [each.declared.name for each in others if each.usage.startswith(f"{stem} ")]:
        yield from ("", *_wrapped(f"Kinds: {' '.join(kinds)}"))
    if topic.usage.startswith("units"):
        yield from ("", *_wrapped(f"Common units: {' '.join(COMMON_NAMES)}"))
    if declared.example:
        yield from ("", f"  Example: {declared.example}")


def plugin_lines(catalog: Catalog) -> list[str]:
    rows = [
        ["theory" if isinstance(item, Theory) else registry.sort, item.name, str(origin)]
        for registry in (catalog.rules, catalog.sections, catalog.notches)
        for item, origin in registry.provided
    ]
    rows += [
        [registry.sort, item.name, str(origin)]
        for registry in (catalog.commands, catalog.functions)
        for item, origin in registry.provided
        if origin.name != "mdsl"
    ]
    rows += [
        ["extension", command.name, str(origin)]
        for command in catalog.commands
        for _, origin in catalog.provided_extensions(command)
    ]
    libraries = Counter(origin for _, origin in catalog.materials.provided)
    rows += [["materials", f"{count} listed", str(origin)] for origin, count in libraries.items()]
    lines = aligned([["kind", "name", "source"], *rows])
    if readers := [["reader", reader.name, str(origin)] for reader, origin in catalog.provided_readers]:
        lines += [
            "",
            "Formats that --table recognises. For some of them, it only says what to export instead.",
            *aligned(readers),
        ]
    return lines


def material_lines(catalog: Catalog, word: str, system: System) -> list[str]:
    def strength(entry: MaterialEntry, name: str) -> str:
        values = [each[name] for each in (entry.values, *(band for _, band in entry.by_size)) if name in each]
        if not values:
            return "-"
        return " to ".join(dict.fromkeys(format_quantity(end(values), system) for end in (min, max)))

    exact = catalog.materials.get(word) if word else None
    entries = [
        entry
        for entry in catalog.materials
        if entry is exact
        or word.casefold() in " ".join([entry.name, entry.family, *entry.aliases]).casefold()
    ]
    if not entries:
        catalog.materials.find(word)
    rows = [
        [each.name, *(strength(each, name) for name in ("Sy", "Sut", "Suc")), each.basis, each.source]
        for each in entries
    ]
    return aligned([["material", "Sy", "Sut", "Suc", "basis", "source"], *rows])
