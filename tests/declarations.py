"""For each declared parameter, a script in which it matters, found from the declarations alone.

The statement is taken from its declaration's example, and tried in a few settings with a few values.
In the script that is found, the parameter's value is the variable `value_`, or a word in place of WORD.
"""

import re
from functools import cache
from typing import NamedTuple

import numpy as np

import mdsl
from mdsl.interpreter.loading import installed
from mdsl.mechanics.model.material import MEANING
from mdsl.plugin import CASES, LENGTH, TEXT, Theory, si

# Values to try for each kind of quantity, in the kind's own unit `si`. A new kind needs a line here.
SAMPLES = {
    "a plain number": "1.2 1.6 0.9 0.6 0.3 3 9 11 1e4 1e5 0",
    "a percentage": "20 2 4 8",
    "an angle": "15 30 0 -20 100",
    "an angle per length": "0.5 2",
    "a length": "120 60 30 12 4 1 0.4 0.1 0 300",
    "a force": "900 2500 0 -1500 30000",
    "a force per length": "2 -5 0 9000",
    "a moment": "60 150 0 -90",
    "a stress": "330 450 150 90 0 -60 70000 200000",
    "a power": "5 12 0 -7",
    "a speed of rotation": "900 2400",
    "a mass": "4 15 0",
    "a density": "7800 2700 0",
    "a temperature": "40 300 -20",
    "a time": "4e6 9e7",
    "an area": "2000 3000",
    "a volume or section modulus": "5000 9000",
    "a second moment of area": "2e6 3e6",
}
# Texts to try, as a script types them, by the parameter's name. A new text parameter needs a line here.
TEXTS = {
    "model": ['"6208"', '"6308"'],
    "class": ['"H7/s6"', '"H7/u6"'],
    "series": ["62", "63"],
}
STEEL = 'material "AISI 1045 CD"'
_LINE = f"{STEEL}; shaft d=30mm, length=500mm; bearing L x=20mm; bearing R x=450mm"
_PUSHED = "force Fx=-900N, Fy=-700N, Fz=300N, x=210mm; torque x=30mm, T=40Nm; torque x=480mm, T=balance"
_LOADED = "load P=5kN, V=2kN, M=90Nm, T=70Nm"
_FATIGUE = "check goodman finish=machined"
_ON_A_LINE = (_LINE, f"{_PUSHED}; reactions; check; check critical speed=900rpm")
_UNDER_LOADS = (STEEL, f"{_LOADED}; check")
# Each setting is what stands before the statement, and what stands after it.
SETTINGS = [
    (f"{STEEL}; shaft d=30mm", "check"),
    _ON_A_LINE,
    (f"{STEEL}; shaft d=30mm; {_LOADED}", ""),
    (f"{STEEL}; shaft d=40mm; {_LOADED}", f"check notch=apply; {_FATIGUE}"),
    (f"{STEEL}; shaft d=30mm; notch Kt=2, Kts=1.5; {_LOADED}", ""),
    (
        f"{STEEL}; shaft d=30mm, length=200mm; step d=40mm, length=300mm; force Fy=-2kN, x=400mm",
        "check notch=apply",
    ),
    (f"{STEEL}; shaft d=30mm", _FATIGUE),
    (f"{STEEL}; shaft d=30mm, di=20mm", "check"),
    (f"{_LINE}; {_PUSHED}", ""),
    _UNDER_LOADS,
    (STEEL, "force Fy=-1kN, x=100mm; check; deflection"),
    (STEEL, "distributed wy=-2N/mm; check"),
    (f"{STEEL}; shaft d=40mm, length=100mm; step d=30mm, length=50mm", "distributed wy=-2N/mm; deflection"),
    ("", "shaft d=30mm, length=1m; load P=-5kN, T=70Nm; check all; deflection; check critical speed=90rpm"),
    ("material Sy=300MPa, Sut=400MPa; shaft d=30mm; load M=90Nm", ""),
    (f"{STEEL}; stress sx=-90MPa, txy=20MPa", ""),
    (f"{STEEL}; shaft d=30mm; load M=900Nm", ""),
]
_AT_LEAST = f"{STEEL}; shaft d=30mm"
_PLATE = "section polygon y=[0, 0, 40, 40] mm, z=[0, 60, 60, 0] mm"
# Fields that only repeat an argument.
_ECHOED = ("limit", "speed")
# Parameters that matter only in a setting of their own.
SPECIAL = {
    "bearing type": "shaft d=40mm; bearing x=0, series=62; bearing x=1m, type=WORD, C=9kN; force Fy=1kN, x=0.4m; check bearings speed=900rpm, time=1hr",
    "bearing e": "shaft d=40mm; bearing x=0, type=ball, C=9kN, Y=1.5, e=value_; bearing x=1m; force Fx=1kN, Fy=2kN, x=0.4m; check bearings speed=900rpm, time=1hr",
    "check bearings reliability": "check bearings model=6208, Fr=1kN, speed=900rpm, time=1hr, reliability=0.9 + value_/200",
    "check bearings type": "check bearings type=WORD, C=9kN, Fr=1kN, speed=900rpm, time=1hr",
    "check bearings series": "shaft d=40mm; check bearings series=WORD, Fr=1kN, speed=900rpm, time=1hr",
    **{
        f"{question} {name}": f"{STEEL}; shaft d={d}; load V=9kN, M=9kNm, T=5kNm; {question} {point}"
        for question, d in (("principal", "60mm"), ("check", "60mm"), ("solve", "?"))
        for name, point in (("y", "y=value_/20"), ("z", "y=5mm, z=value_/20"))
    },
    "section through": f"{STEEL}; section channel b=80mm, h=120mm, tf=10mm, tw=6mm, through=WORD; force Fy=1kN, x=1m; check",
    "key b": "shaft d=40mm; load T=70Nm; key length=40mm, Sy=370MPa, b=value_, h=8mm; check keys",
    "key h": "shaft d=40mm; load T=70Nm; key length=40mm, Sy=370MPa, b=8mm, h=value_; check keys",
    **{
        f"check {name} rotating": f"case a M=50Nm; case b M=90Nm; {_AT_LEAST}; load M=M; check {name} Se=200MPa, between=[a, b], rotating=WORD{more}"
        for name, more in {
            "goodman": "",
            "gerber": "",
            "asme": "",
            "soderberg": "",
            "miner": ", cycles=1e6",
        }.items()
    },
    "check miner speed": f"{_AT_LEAST}; load M=550Nm; check miner Se=200MPa, speed=value_, time=9hr",
    "check miner time": f"{_AT_LEAST}; load M=550Nm; check miner Se=200MPa, speed=90rpm, time=value_",
    "check miner knee": f"{_AT_LEAST}; load M=550Nm; check miner Se=200MPa, cycles=1e5, knee=value_*1e6, slope=5",
    "check miner slope": f"{_AT_LEAST}; load M=550Nm; check miner Se=200MPa, cycles=1e5, knee=1e6, slope=value_",
    "check miner Se": f"{_AT_LEAST}; load M=550Nm; check miner Se=value_, cycles=1e5",
    "section stack b": f"{STEEL}; section stack b=[value_, 30mm], h=[20, 40] mm; {_LOADED}; check",
    "section stack h": f"{STEEL}; section stack b=[60, 30] mm, h=[value_, 40mm]; {_LOADED}; check",
    "section polygon y": f"{STEEL}; section polygon y=[0, 0, value_], z=[0, 40, 9] mm; {_LOADED}; check",
    "section polygon z": f"{STEEL}; section polygon y=[0, 0, 40] mm, z=[0, value_, 0]; {_LOADED}; check",
    "opening d": f"{STEEL}; {_PLATE}; opening d=value_, y=20mm, z=25mm; load M=90Nm; check",
    "opening y": f"{STEEL}; {_PLATE}; opening d=6mm, y=value_, z=25mm; load M=90Nm; check",
    "opening z": f"{STEEL}; {_PLATE}; opening d=6mm, y=25mm, z=value_; load M=90Nm; check",
    "opening r": f"{STEEL}; {_PLATE}; opening y=[9, 9, 30, 30] mm, z=[9, 40, 40, 9] mm, r=value_; load M=90Nm; check",
    **{
        f"strain {name}": f"{STEEL}; strain {name}=value_*1e-4, {others}; check"
        for name, others in {
            "ex": "ey=0",
            "ey": "ex=0",
            "gxy": "ex=0, ey=0",
            "e0": "e45=0, e90=0",
            "e45": "e0=0, e90=0",
            "e90": "e0=0, e45=0",
            "e60": "e0=0, e120=0",
            "e120": "e0=0, e60=0",
        }.items()
    },
    "check buckling a": f"{_AT_LEAST}; load P=-9kN; check buckling length=1m, C=1, method=gordon, a=value_/7500",
    "check buckling axis": f"{STEEL}; section rect b=20mm, h=30mm; load P=-9kN; check buckling length=1m, C=1, axis=WORD",
    **{
        f"section given {name}": f"{STEEL}; section given {name}=value_{more}; {asked}"
        for name, (more, asked) in {
            "A": ("", "load P=5kN; check"),
            "Iy": (", cz=20mm", "load My=90Nm; check"),
            "Iz": (", cy=20mm", "load M=90Nm; check"),
            "J": ("", "load T=70Nm; check twist limit=1deg/m"),
            "cy": (", Iz=9cm^4", "load M=90Nm; check"),
            "cz": (", Iy=9cm^4", "load My=90Nm; check"),
            "Zt": ("", "load T=70Nm; check"),
        }.items()
    },
    "material G": "material G=value_; shaft d=30mm; load T=70Nm; check twist limit=1deg/m",
}


class Site(NamedTuple):
    """A parameter, with the words and the example of the statement that takes it."""

    head: str
    parameter: object
    siblings: tuple
    example: str

    def __repr__(self):
        return f"{self.head} {self.parameter.name}"


class Trial(NamedTuple):
    """A script, and the values of the parameter that it accepts."""

    script: str
    values: list


def sites():
    catalog = installed()
    for command in catalog.commands:
        own = command.parameters_for("", catalog)
        for extension in catalog.extensions_of(command):
            own = [each for each in own if each not in extension.parameters]
            yield from _sites_of(command.name, extension.parameters, extension.example)
        if command.name in ("check", "solve", "principal"):
            # A material's property matters only to the criteria that need it, and is tried on `material`.
            own = [each for each in own if each.name not in MEANING]
        yield from _sites_of(command.name, own, command.example)
    of_a_check = {each.name: each for each in catalog.commands.find("check").parameters_for("", catalog)}
    for rule in catalog.rules:
        needed = rule.needs if isinstance(rule, Theory) else ()
        own = (*rule.parameters, *(of_a_check[name] for name in needed if name in of_a_check))
        yield from _sites_of(f"check {rule.name}", own, rule.example)
    for section in catalog.sections:
        yield from _sites_of(f"section {section.name}", section.parameters, section.example)
    for notch in catalog.notches:
        own = catalog.commands.find("notch").parameters_for(notch.name, catalog)
        yield from _sites_of(f"notch {notch.name}", own, notch.example)


def _sites_of(head, parameters, example):
    """The names of load cases and the texts of a title change no number, and have tests of their own."""
    return [
        Site(head, each, tuple(parameters), example)
        for each in parameters
        if each.kind != CASES and head != "title"
    ]


class Outcome(NamedTuple):
    """What a script gives for one value. If it is refused there are no numbers, and `error` says why."""

    numbers: dict
    warnings: list
    error: str = ""


@cache
def outcome(script, value):
    try:
        run = mdsl.run(script.replace("WORD", value)) if "WORD" in script else mdsl.run(script, value_=value)
    except mdsl.MdslError as error:
        return Outcome({}, [], error.diagnostic.message)
    return Outcome(numbers_of(run), [each.message for each in run.diagnostics])


def numbers_of(run):
    def flat(result, prefix):
        if result.required is not None:
            yield f"{prefix}required", si(result.required)
        for name in result.fields:
            value = result.field(name)
            if isinstance(value, mdsl.Result):
                yield from flat(value, f"{prefix}{name}.")
            else:
                yield prefix + name, si(value)

    return dict(pair for index, each in enumerate(run.results) for pair in flat(each, f"{index}."))


def choices(parameter):
    """The words or texts to try in place of WORD; none for a parameter that takes a quantity."""
    if parameter.kind == TEXT:
        assert parameter.name in TEXTS, f"add a line for {parameter.name} to TEXTS"
        return TEXTS[parameter.name]
    return [] if parameter.kinds else list(parameter.words)


def _pool(parameter, typed=None):
    if parameter.kind == TEXT:
        return choices(parameter)
    own = (
        [f"{k}*({typed})" for k in (1, 1.15, 0.8)]
        if typed and typed not in ("0", "?", *parameter.words)
        else []
    )
    return [*own, *(value for kind in parameter.kinds for value in _samples(kind))]


def _samples(kind):
    if "unknown" in kind.name:
        # The unknown in these scripts is a size.
        kind = LENGTH
    assert kind.name in SAMPLES, f"add a line for {kind.name} to SAMPLES"
    return [f"{number} {kind.si}" for number in SAMPLES[kind.name].split()]


def _typed(words, arguments):
    return f"{words} " + ", ".join(f"{key}={text}" for key, text in arguments.items())


def _repaired(site, before, words, arguments, value):
    """The arguments, with those dropped or added that the errors ask for."""
    name, siblings = site.parameter.name, {each.name: each for each in site.siblings}
    added = [name]
    for _ in range(5):
        message = outcome(f"{_AT_LEAST}; {before}; {_typed(words, arguments)}", value).error
        named = [each for each in re.findall(r"\w+", message) if each in siblings]
        if "not both" in message:
            clashing = [each for each in named if each not in added] or [
                each for each in arguments if each not in added
            ]
            arguments = {key: text for key, text in arguments.items() if key not in clashing}
        elif re.search(r"needs \w+(,| with| or| and|$)", message) and (
            missing := [each for each in named if each not in arguments]
        ):
            companion = siblings[missing[-1]]
            arguments = arguments | {companion.name: [*companion.words, *_pool(companion)][0]}
            added.append(companion.name)
        else:
            break
    return arguments


def _differ(first, second, name):
    one, other = (
        {key: value for key, value in numbers.items() if name not in _ECHOED or not key.endswith(name)}
        for numbers in (first.numbers, second.numbers)
    )
    if first.warnings != second.warnings or one.keys() != other.keys():
        return True
    return not np.allclose([*one.values()], [*other.values()], rtol=1e-7, atol=0)


def _scripts(site):
    """The example's statement with the parameter put in, in each setting, with the values to try."""
    parts = [each.strip() for each in site.example.split(";")]
    index = max(i for i, each in enumerate(parts) if f"{each} ".startswith(f"{site.head} "))
    before, after = "; ".join(parts[:index]), "; ".join(parts[index + 1 :])
    words = re.match(r"(.*?)(?:,? (?=\w+=)|$)", parts[index])[1]
    given, parameter = dict(re.findall(r"(\w+)=(\[.*?\][^,]*|[^,]+)", parts[index])), site.parameter
    values = choices(parameter) or _pool(parameter, None if parameter.many else given.get(parameter.name))
    if repr(site) in SPECIAL:
        yield SPECIAL[repr(site)], values
    slot = {parameter.name: "WORD" if choices(parameter) else "value_"}
    # A line is slow to search, so a section's sizes are tried on one all at once, by `sections_on_a_line`.
    likeliest = [_UNDER_LOADS] if site.head.startswith("section ") else []
    for arguments in (given | slot, slot):
        statement = _typed(words, _repaired(site, before, words, arguments, values[0]))
        around_example = [(f"{first}; {before}", f"{after}; {last}") for first, last in SETTINGS if before]
        for first, last in [(before, after), *likeliest, *SETTINGS, *around_example]:
            yield f"{first}; {statement}; {last}", values


def _cannot_tell(script, value):
    """Whether the script asks nothing, or is refused whatever the value."""
    numbers, _, error = outcome(script, value)
    if error:
        return bool(re.search("needs|cannot|would be dropped|no supports", error))
    return not numbers


@cache
def trial(site):
    """A script whose outcome changes with the parameter; None if none is found."""
    for script, values in _scripts(site):
        if _cannot_tell(script, values[0]):
            continue
        valid = [value for value in values if outcome(script, value).numbers]
        outcomes = [outcome(script, value) for value in valid]
        if any(_differ(outcomes[0], each, site.parameter.name) for each in outcomes[1:]):
            return Trial(script, valid)
    return None


def sections_on_a_line():
    """For each section, a script in which every size changes with `value_`, each at its own rate."""
    before, after = _ON_A_LINE
    for section in installed().sections:
        statement, *sizes = re.split(r"(?:(?<=\dmm)|(?<=\] mm))\b", section.example)
        for power, rest in enumerate(sizes, 1):
            statement += f"*value_^{power}{rest}"
        # Critical speed refuses a section with a product of area.
        asked = after.partition("; check critical")[0] if section.name == "angle" else after
        if section.name == "given":
            statement = section.example.replace("cm^4", "cm^4*value_")
            asked = after.replace("check;", "check shear=average;")
        yield section.name, Trial(f"{before}; {statement}; {asked}", ["1", "1.05", "0.9", "1.1", "0.8"])
