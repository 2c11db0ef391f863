"""Drucker-Prager: a von Mises cone through the strengths in tension and compression."""

from mdsl.plugin import Arguments, Quantity, Stress, Theory, Working, hookimpl


def equivalent(stress: Stress, strengths: Arguments, work: Working) -> Quantity:
    work.step("k", "St/Sc", "ratio of the strengths")
    work.step("mises", stress.mises_formula, "von Mises stress")
    return work.step("seq", "(1 + k)/2*mises + (1 - k)/2*(sx + sy + sz)", "equivalent stress")


DRUCKER_PRAGER = Theory(
    name="druckerprager",
    title="Drucker-Prager",
    help="For materials that are stronger in compression, such as polymers.",
    needs=("St", "Sc"),
    equivalent=equivalent,
)


@hookimpl
def mdsl_theories() -> list[Theory]:
    return [DRUCKER_PRAGER]
