"""The fatigue criteria as a script sees them."""

from functools import partial

from mdsl.plugin import (
    CASES,
    LENGTH,
    NUMBER,
    SPEED,
    STRESS,
    TEMPERATURE,
    TIME,
    Arguments,
    Criterion,
    LoadCase,
    Parameter,
    Part,
    Q,
    Verdict,
    Working,
)
from mdsl_fatigue.history.check import by_largest_cycle, by_miner
from mdsl_fatigue.strength.damage import RULES, SHORTEST_LIFE
from mdsl_fatigue.strength.endurance import FACTOR_MEANINGS, SURFACE
from mdsl_fatigue.strength.mean_stress import LINES
from mdsl_fatigue.swings import line_check, miner_check
from mdsl_fatigue.symbols import FATIGUE_MEANINGS, SYMBOLS

_SHARED = (
    Parameter("Se", STRESS, "endurance limit of the part, with all factors in it", above=0),
    Parameter("Se0", STRESS, "endurance limit of a test bar, which the factors act on", above=0),
    Parameter("finish", None, "surface finish, to estimate Se", words=tuple(SURFACE)),
    Parameter("reliability", NUMBER, "reliability; 50 % if left out", least=0.5, most=0.999999),
    Parameter(
        "temperature", TEMPERATURE, "working temperature; room temperature if left out", above=Q(0, "kelvin")
    ),
    *(
        Parameter(name, NUMBER, f"{what} factor, in place of the estimate", above=0, most=1.2)
        for name, what in FACTOR_MEANINGS.items()
    ),
    Parameter("edition", NUMBER, "edition of Shigley's constants: 9 or 11", 11),
    Parameter("f", NUMBER, "share of Sut that lasts 1000 cycles, in place of the estimate", above=0, most=1),
    Parameter(
        "notch",
        None,
        "what Kf acts on: both stresses, the amplitude, or Se alone",
        "both",
        words=("both", "alternating", "endurance"),
    ),
    Parameter("between", CASES, "two load cases that the loads swing between"),
    Parameter(
        "rotating", None, "whether turning reverses the bending; it does if left out", words=("yes", "no")
    ),
    Parameter("x", LENGTH, "section; the worst if left out"),
    Parameter("shear", None, "transverse shear is always left out", words=("none",)),
)
_OF_A_LINE = (
    *_SHARED,
    Parameter("life", NUMBER, "cycles required; unlimited if left out", least=1000),
)
_OF_MINER = (
    Parameter("cycles", NUMBER, "cycles of each case in one duty", least=0),
    Parameter("speed", SPEED, "speed in each case, with one cycle to a turn", least=0),
    Parameter("time", TIME, "time in each case, in one duty", least=0),
    Parameter("rule", None, "how the S-N line goes on below Se", "haibach", words=RULES),
    Parameter("limit", NUMBER, "the sum of damage that is allowed", 1, above=0),
    Parameter("repeats", NUMBER, "how often the duty must be borne", 1, above=0),
    Parameter("knee", NUMBER, "cycles at which the S-N line reaches Se", above=SHORTEST_LIFE),
    Parameter("slope", NUMBER, "k in the S-N line, N = knee (Se/S)^k", least=1),
    *_SHARED,
)


def _by_line_alone(name: str, part: Part, given: Arguments, work: Working) -> Verdict:
    return line_check.assess_duty(name, [LoadCase("", part, given)], work)


_BY_A_LINE = tuple(
    Criterion(
        name=name,
        covers=("fatigue",),
        meanings=FATIGUE_MEANINGS,
        symbols=SYMBOLS,
        title=rule.title,
        parameters=_OF_A_LINE,
        assess=partial(_by_line_alone, name),
        assess_duty=partial(line_check.assess_duty, name),
        assess_history=partial(by_largest_cycle, name),
        help=(
            f"Fatigue by the {rule.title} line, on von Mises stresses. Fields: "
            "n n_yield Se ka kb kc kd ke Kf Kfs Kfa alternating mean peak life."
        ),
        formula=f"1/n = {rule.usage.replace('Sf', 'Se')}; n_yield = Sy/peak",
        example=f'material "AISI 1045 CD"; shaft d=30mm; load M=150Nm, T=100Nm; check {name} finish=machined',
    )
    for name, rule in LINES.items()
)
_MINER = Criterion(
    name="miner",
    covers=("fatigue",),
    meanings=FATIGUE_MEANINGS,
    symbols=SYMBOLS,
    title="Miner",
    parameters=_OF_MINER,
    assess_duty=miner_check.assess_duty,
    assess_history=by_miner,
    help=(
        "Fatigue damage at each place, summed over the load cases or the cycles of a history. Fields: n, "
        "the factor on the loads at which the damage reaches its limit; damage, of all repeats; life, in "
        "duties; n_yield x Se Kf Kfs."
    ),
    formula="damage = repeats sum(cycles/N); N = knee (Se/Srev)^k; Srev = alternating/(1 - mean/Sut)",
    example='material "AISI 1045 CD"; shaft d=30mm; load M=550Nm; check miner finish=machined, cycles=2e5',
)
CRITERIA = (*_BY_A_LINE, _MINER)
