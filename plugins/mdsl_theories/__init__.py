"""The eight static failure theories. Each gives an equivalent stress, to set against its strength."""

from mdsl.plugin import Arguments, Quantity, Stress, Theory, Working, hookimpl, si


def _theory(
    name: str, title: str, aliases: str, needs: str, formula: str, help: str, brittle_only: bool = False
) -> Theory:
    given = {"St": "Sut=200MPa", "Sc": "Suc=700MPa", "Sy": "Sy=300MPa", "nu": "nu=0.3"}
    example_values = ", ".join(given[each] for each in needs.split())
    return Theory(
        name=name,
        title=title,
        aliases=tuple(aliases.split()),
        help=help,
        needs=tuple(needs.split()),
        formula=f"n = {needs.split()[0]}/seq, seq = {formula}",
        equivalent=lambda stress, strengths, work: work.step("seq", formula, "equivalent stress"),
        brittle_only=brittle_only,
        example=f"stress sx=80MPa, txy=40MPa; check {name} {example_values}",
    )


def _von_mises(stress: Stress, _: Arguments, work: Working) -> Quantity:
    return work.step("seq", stress.mises_formula, "von Mises stress")


def _mohr(stress: Stress, _: Arguments, work: Working) -> Quantity:
    s1, s3 = si(stress.s1), si(stress.s3)
    work.write_as({"sline": "sigma_line"})
    work.either(
        "sline",
        s1 >= -s3,
        "s1 + s3 - s3*St/Ss",
        "s1*St/Ss - (s1 + s3)*St/Sc",
        "on the lines through the shear test",
    )
    return work.either("seq", (s1 > 0) & (s3 < 0), "sline", "max(s1, -s3*St/Sc)", "equivalent stress")


@hookimpl
def mdsl_theories() -> list[Theory]:
    return [
        _theory(
            "rankine",
            "Rankine",
            "mns maxnormal",
            "St Sc",
            "max(s1, -s3*St/Sc)",
            "Maximum normal stress, for brittle materials.",
            brittle_only=True,
        ),
        _theory(
            "tresca",
            "Tresca",
            "mss guest maxshear",
            "Sy",
            "s1 - s3",
            "Maximum shear stress, for ductile materials.",
        ),
        _theory(
            "saintvenant",
            "Saint-Venant",
            "maxstrain",
            "St Sc nu",
            "max(s1 - nu*(s2 + s3), (nu*(s1 + s2) - s3)*St/Sc)",
            "Maximum normal strain.",
            brittle_only=True,
        ),
        _theory(
            "haigh",
            "Haigh",
            "strainenergy",
            "Sy nu",
            "sqrt(abs(s1^2 + s2^2 + s3^2 - 2*nu*(s1*s2 + s2*s3 + s3*s1)))",
            "Total strain energy, for ductile materials.",
        ),
        Theory(
            name="vonmises",
            title="von Mises",
            aliases=("mises", "de", "hencky", "distortion"),
            needs=("Sy",),
            help="Distortion energy; the default for ductile materials.",
            equivalent=_von_mises,
            formula="n = Sy/seq, seq = sqrt(((s1 - s2)^2 + (s2 - s3)^2 + (s3 - s1)^2)/2)",
            example="stress sx=80MPa, txy=40MPa; check vonmises Sy=300MPa",
        ),
        _theory(
            "coulombmohr",
            "Coulomb-Mohr",
            "cm",
            "St Sc",
            "max(s1 - s3*St/Sc, s1)",
            "A straight line between the strengths in tension and compression.",
        ),
        _theory(
            "modifiedmohr",
            "modified Mohr",
            "mm",
            "St Sc",
            "max(s1, (Sc - St)*s1/Sc - s3*St/Sc, -s3*St/Sc)",
            "Fits tests of gray iron; the default for brittle materials.",
            brittle_only=True,
        ),
        Theory(
            name="mohr",
            title="Mohr",
            needs=("St", "Sc", "Ss"),
            equivalent=_mohr,
            help="Mohr's envelope from three tests: tension, compression and shear.",
            formula=(
                "lines through (St, 0), (Ss, -Ss) and (0, -Sc) in the s1, s3 plane; "
                "Rankine outside that quadrant"
            ),
            example="stress sx=45MPa, sy=-220MPa; check mohr Sut=200MPa, Suc=700MPa, Ss=180MPa",
        ),
    ]
