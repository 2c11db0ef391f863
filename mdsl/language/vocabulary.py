"""The unit names that a script may use. Each is looked up whole, so no text is guessed at."""

from functools import cache

from mdsl.text import Text
from mdsl.units.registry import Unit, unit
from mdsl.wording import suggestion

_PREFIXES = {
    "n": "nano", "µ": "micro", "μ": "micro", "u": "micro", "m": "milli", "c": "centi", "d": "deci",
    "da": "deca", "h": "hecto", "k": "kilo", "M": "mega", "G": "giga", "T": "tera",
}  # fmt: skip

# Symbol: full names, and the prefixes in use with it. Others would only catch variables such as Tm.
_PREFIXED = {
    "m": ("meter metre", "n µ μ u m c d k"),
    "N": ("newton", "µ μ u m c da h k M G"),
    "Pa": ("pascal", "da h k M G T"),
    "W": ("watt", "µ μ u m k M G"),
    "J": ("joule", "µ μ u m k M G"),
    "s": ("second", "n µ μ u m"),
    "Hz": ("hertz", "k M"),
    "rad": ("radian", "µ μ u m"),
    "bar": ("bar", "m k"),
}

_SPELLINGS = {
    "millimeter": "MM",
    "micrometer": "micron microns",
    "inch": 'in inch inches "',
    "foot": "ft foot feet",
    "thou": "mil mils thou",
    "kilonewton": "KN kn Kn",
    "pound_force": "lb lbs lbf pound pounds",
    "kip": "kip kips klbf",
    "kilogram_force": "kgf Kgf",
    "kilogram": "kg Kg KG kilogram kilograms",
    "gram": "gram grams",
    "tonne": "tonne tonnes",
    "pound_mass": "lbm",
    "slug": "slug slugs",
    "kilopascal": "KPa Kpa kpa KPA",
    "megapascal": "Mpa mpa MPA",
    "gigapascal": "Gpa gpa GPA",
    "psi": "psi PSI Psi",
    "ksi": "ksi kpsi KSI Ksi Kpsi",
    "megapsi": "Mpsi Msi",
    "kilowatt": "KW Kw kw",
    "horsepower": "hp HP Hp horsepower",
    "metric_horsepower": "PS",
    "rpm": "rpm RPM Rpm",
    "turn": "rev revs revolution revolutions turn turns",
    "degree": "deg degree degrees °",
    "second": "sec",
    "minute": "min minute minutes",
    "hour": "hr hour hours",
    "percent": "% percent",
    "dimensionless": "cycles",
    "kelvin": "kelvin",
    "degC": "degC °C ℃ celsius",
    "degF": "degF °F ℉ fahrenheit",
    "newton*meter": "Nm",
    "millinewton*meter": "mNm",
    "decanewton*meter": "daNm",
    "kilonewton*meter": "kNm KNm knm",
    "meganewton*meter": "MNm",
    "newton*centimeter": "Ncm",
    "newton*millimeter": "Nmm",
    "kilonewton*millimeter": "kNmm",
    "pound_force*foot": "ftlb ftlbs ftlbf lbft lbfft",
    "pound_force*inch": "inlb inlbs inlbf lbin lbfin",
}

# Units added since release 1. A variable of the same name outranks them, so older scripts keep their meaning.
_LATER_SPELLINGS = {
    "kelvin": "K",
    "delta_degC": "delta_degC Δ°C ΔdegC",
    "delta_degF": "delta_degF Δ°F ΔdegF",
    "hour": "h hrs",
    "psf": "psf",
    "ounce_force": "oz ozf",
    "kilogram_force*meter": "kgfm",
    "rps": "rps",
    "arcminute": "arcmin",
    "microstrain": "microstrain microstrains µε με",
    "newton": "Newton Newtons",
    "pascal": "Pascal Pascals",
    "watt": "Watt Watts",
    "joule": "Joule Joules",
    "hertz": "Hertz",
}
LATER_UNITS = {word: name for name, words in _LATER_SPELLINGS.items() for word in words.split()}

_TON = "write tonne for the metric ton of mass, 1000 kgf for its weight, or 2000 lbf for the short ton"
AMBIGUOUS = {
    "mPa": "mPa would be a millipascal; write MPa for the megapascal",
    "mpsi": "write Mpsi for a million psi, or 0.001 psi for a thousandth",
    "Mm": "Mm would be a megametre; write mm for the millimetre",
    "NM": "write Nm for the newton metre, or nm for the nanometre",
    "ton": _TON,
    "tons": _TON,
}

_WRITTEN_OUT = {
    "g": "gram", "t": "tonne", "C": "degC", "F": "degF", "n": "N", "w": "W",
    "fpm": "ft/min", "FPM": "ft/min", "sfm": "ft/min", "fps": "ft/s", "ipm": "in/min", "ips": "in/s",
}  # fmt: skip


def _spell_out() -> dict[str, str]:
    names = {word: name for name, words in _SPELLINGS.items() for word in words.split()}
    for symbol, (full_names, prefixes) in _PREFIXED.items():
        for short in ("", *prefixes.split()):
            long = _PREFIXES.get(short, "")
            name = long + full_names.split()[0]
            names[short + symbol] = name
            for full in full_names.split():
                names[long + full] = names[f"{long}{full}s"] = name
    return names


UNIT_NAMES = _spell_out() | LATER_UNITS
_COMMON = """mm m in ft N kN lb kip kgf Nm kNm Nmm inlb ftlb MPa GPa psi ksi Mpsi bar kW W hp PS rpm Hz deg
rad kg lbm s min degC degF K %"""
COMMON_NAMES = tuple(_COMMON.split())


def is_unit(word: str) -> bool:
    return find_unit(word) is not None


def find_unit(word: str) -> Unit | None:
    """The unit that `word` names, with the power in `mm2` or `in4`."""
    if word in UNIT_NAMES:
        return unit(UNIT_NAMES[word])
    stem, power = word[:-1], word[-1:]
    # m2 is square metres, but N2 and s3 can only be variables.
    if power in ("2", "3", "4") and stem in UNIT_NAMES and (is_length(stem) or word == "s2"):
        return _power_of(UNIT_NAMES[stem], int(power))
    return None


@cache
def _power_of(name: str, power: int) -> Unit:
    return unit(name) ** power


def is_length(word: str) -> bool:
    return word in UNIT_NAMES and unit(UNIT_NAMES[word]).dimensionality == unit("m").dimensionality


def is_degree(word: str) -> bool:
    """Whether the word is a unit of temperature, or of a difference of temperature."""
    return word in UNIT_NAMES and unit(UNIT_NAMES[word]).dimensionality == unit("K").dimensionality


def make_a_moment(first: str, second: str) -> bool:
    """Whether `first-second` is a moment, as N-m and in-lb are."""
    left, right = find_unit(first), find_unit(second)
    if left is None or right is None or not (is_length(first) or is_length(second)):
        return False
    force_or_mass = (right if is_length(first) else left).dimensionality
    # kg-m is let through so that the error can say kgf.
    return force_or_mass in (unit("N").dimensionality, unit("kg").dimensionality)


def unit_suggestion(word: str) -> Text | str:
    if word in _WRITTEN_OUT:
        return f"for the unit, write {_WRITTEN_OUT[word]}"
    return suggestion(word, UNIT_NAMES) if len(word) > 1 else ""
