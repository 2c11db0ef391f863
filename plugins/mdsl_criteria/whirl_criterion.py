"""The critical speed as a script sees it. The code that finds it loads on first use."""

from mdsl.plugin import SPEED, Arguments, Criterion, Parameter, Part, Verdict, Working


def _assess(part: Part, given: Arguments, work: Working) -> Verdict:
    from mdsl_criteria.whirl import assess

    return assess(part, given, work)


CRITICAL = Criterion(
    name="critical",
    title="critical speed",
    assess=_assess,
    of_stiffness=True,
    formula="n = first/speed",
    help="The first bending critical speed, with the mass of the shaft, discs and wheels. Field: first.",
    parameters=(Parameter("speed", SPEED, "running speed", required=True, above=0),),
    example=(
        "material E=207GPa, density=7800kg/m^3; shaft d=25mm; bearing x=0; bearing x=1m; "
        "check critical speed=1500rpm"
    ),
)
