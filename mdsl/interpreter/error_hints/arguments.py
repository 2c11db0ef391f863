"""Other ways to give a command its arguments. What a command takes comes from the catalog."""

import re

from mdsl.errors import Code, ScriptError
from mdsl.interpreter.error_hints.hint import Hint, Mistake, first_word
from mdsl.language.parser import parse_units
from mdsl.language.vocabulary import is_unit
from mdsl.units.registry import Q
from mdsl.wording import listing

_NO_SUCH_ARGUMENT = ("unknown-argument",)
_MOST_NAMED = 4


def _called(name: str, other_names: str, meaning: str) -> Hint:
    """An argument under another name, with the same value."""
    # The case of a single letter counts: t is a thickness, and T a torque.
    names = (each if len(each) == 1 else f"(?i:{each})" for each in other_names.split())
    pattern = rf"\b(?:{'|'.join(names)})(?=\s*=)"
    return Hint(pattern, f"{meaning} is {name}=", "", name, _NO_SUCH_ARGUMENT, (Code.ARGUMENT,), name)


def _instead(name: str, other_names: str, advice: str, example: str) -> Hint:
    """An argument whose value would have to change as well, so it has no edit."""
    return _called(name, other_names, "")._replace(advice=advice, example=example, edit=None)


def _name_for_value(match: re.Match[str], mistake: Mistake) -> str:
    """For `torque 100 Nm`: the arguments that such a value could be."""
    if (command := mistake.command) is None:
        return ""
    try:
        value = Q(1, parse_units(match["unit"], "").unit)
    except ScriptError:
        return _as_in_example(match, mistake)
    suited = [name for name, each in mistake.parameters.items() if any(k.suits(value) for k in each.kinds)]
    if not suited:
        return _as_in_example(match, mistake)
    choices = listing([f"{name}={match['value']}" for name in suited[:_MOST_NAMED]], "or")
    missing = [
        f"{name}=" for name, each in mistake.parameters.items() if each.required and name not in suited
    ]
    also = f", with {listing(missing)}" if missing else ""
    return f"{command.name} needs a name before each value, such as {choices}{also}"


def _as_in_example(_: re.Match[str], mistake: Mistake) -> str:
    return f"arguments are written name=value, as in {mistake.example}" if mistake.example else ""


def _after_its_command(match: re.Match[str], mistake: Mistake) -> str:
    """For `goodman` or `tube d=40mm`: the command that the word belongs after."""
    word, catalog = match["word"], mistake.catalog
    if is_unit(word):
        return ""
    for command, registry in (("check", "rules"), ("section", "sections"), ("notch", "notches")):
        if (item := catalog.registry(registry).get(word)) is not None:
            return f"{word} goes after {command}, as in {item.example or f'{command} {item.name}'}"
    return ""


def _without_the_verb(match: re.Match[str], mistake: Mistake) -> str:
    """For `apply a torque`: the command itself."""
    command = mistake.catalog.commands.get(match["command"])
    if command is None or not command.example:
        return ""
    return f"a statement begins with its command, as in {command.example}"


def _one_at_a_time(match: re.Match[str], mistake: Mistake) -> str:
    first, second = match["first"], match["second"]
    if not (mistake.catalog.rules.get(first) and mistake.catalog.rules.get(second)):
        return ""
    return f"each criterion has its own check, as in check {first}; check {second}"


def _of_another_command(_: re.Match[str], mistake: Mistake) -> str:
    """For `shaft d=50mm, T=1kN*m`: the commands that do take the argument."""
    name, catalog = mistake.blamed, mistake.catalog
    if (command := catalog.commands.get(name)) and command.example:
        return f"{name} is a statement of its own, as in {command.example}"
    owners = [each.name for each in catalog.commands if any(p.name == name for p in each.parameters)]
    if not owners or "meant" in mistake.diagnostic.values:
        return ""
    return f"{mistake.diagnostic.help}; {name}= goes with {listing(owners[:_MOST_NAMED], 'or')}"


HINTS = (
    _called("n", "fos sf fs nd safety safety_?factor factor factor_of_safety", "the factor of safety"),
    _called("d", "diameter dia diam od do outer", "the diameter"),
    _called("di", "id bore inner d_?in", "the bore"),
    _called("length", "l L len span", "the length"),
    _called("b", "w width breadth", "the width"),
    _called("h", "height depth", "the height"),
    _called("t", "thickness wall", "the thickness of the wall"),
    _called("r", "radius", "the radius"),
    _called("x", "at pos position location", "the place along the part"),
    _called("T", "torque torsion Mt", "the torque"),
    _called("M", "moment bending Mb", "the bending moment"),
    _called("P", "axial tension", "the axial force"),
    _called("V", "shear", "the shear force"),
    _called("Sy", "yield yield_?strength sigma_?y ys fy Re Syt", "the yield strength"),
    _called("Sut", "uts Su Rm ultimate tensile", "the tensile strength"),
    _called("E", "modulus youngs?", "Young's modulus"),
    _called("nu", "poisson ν", "Poisson's ratio"),
    _called("density", "rho ρ", "the density"),
    _called("finish", "surface", "the surface finish"),
    _called("limit", "max allowable", "the most that is allowed"),
    _called("sx", "sigma sigma_?x σ_?x? sxx", "the normal stress along x"),
    _called("sy", "sigma_?y σ_?y syy", "the normal stress along y"),
    _called("txy", "tau tau_?xy τ τ_?xy sxy", "the shear stress"),
    _instead("speed", "rpm omega", "give speed= with its unit", "load power=5kW, speed=1450rpm"),
    _instead("d", "r R radius", "give the diameter d=, which is twice the radius", "shaft d=2*25mm"),
    _instead(
        "di",
        "t thickness wall",
        "give the bore di=, which is d less two walls",
        "shaft d=50mm, di=50mm-2*4mm",
    ),
    _instead("V", "F force", "P= pulls along the part and V= acts across it", "load P=15kN, V=2kN"),
    _instead(
        "wy", "w q", "wy= is the load on each length, and is negative downward", "distributed wy=-2N/mm"
    ),
    _instead(
        "sx_a",
        r"\w*range delta\w*",
        "give the amplitude, which is half the range, or give both extremes",
        "cycle sx_a=100MPa/2",
    ),
    Hint(r"^", _of_another_command, topics=_NO_SUCH_ARGUMENT, codes=(Code.ARGUMENT,)),
    Hint(first_word(r"\w+"), _after_its_command),
    Hint(r"^(?P<word>[^\W\d]+)\s+(?:(?:an?|the)\s+)?(?P<command>\w+)\b(?!\s*=)", _without_the_verb),
    Hint(r"(?i)^check\s+(?P<first>\w+)(?:\s+and\s+|[\s,&+]+)(?P<second>\w+)\b(?!\s*=)", _one_at_a_time),
    Hint(
        r"(?i)^((?:check|solve)\s.*?)[\s,]+(?:n|fos|sf)\s*(?:>=?|≥)\s*",
        "n= is the least factor of safety that passes",
        edit=r"\1, n=",
    ),
    Hint(r"^\w+(\s+\w+)?\s+[\d.]+\s*[a-z]*\s*(?:x|by)\s*\d", _as_in_example),
    Hint(r"^(\w+)\s*\(\s*(\w+\s*=[^=].*)\)$", "a command takes no brackets", "shaft d=50mm", r"\1 \2"),
    Hint(r"^(\w+):\s*(?=\w+\s*=)", "a command takes no colon", "shaft d=50mm", r"\1 "),
    Hint(r"(?<=\s)(?:with|and)\s+(?=\w+\s*=[^=])", "arguments need no word between them", edit=""),
    Hint(r"(?i)\s+(?:at\s+(?:x\s*=\s*)?|@\s*)(?=\d)", "a place is given as x=", edit=" x="),
    Hint(
        r"^(?!(?:material|part)\s+\d)\w+(?:\s+[^\W\d]\w*)?[\s(]+(?P<value>-?[\d.]+\s*(?P<unit>[^\s,)]*))",
        _name_for_value,
        codes=(Code.SYNTAX,),
    ),
)

LAST_RESORT = (Hint(r"^\w", _as_in_example, topics=("unnamed-argument",)),)
