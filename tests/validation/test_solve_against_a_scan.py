"""What `solve` says of the values that pass, against `check` on thousands of them."""

import re

import numpy as np
import pytest

import mdsl
from expected import Warned, assert_warned
from helpers import last
from mdsl import Q
from mdsl.output.summary import solved_text

pytestmark = pytest.mark.slow

SAMPLES = 3000
THREE_BEARINGS = (
    "material Sy=300MPa; shaft d=60mm, length=640mm; step d=20mm, length=360mm; step d=60mm, length=200mm;"
    "bearing x=0; bearing x=640mm; bearing x=1m; force Fy=-5kN, x=?; solve vonmises n=2"
)


def line(random, ends_only=False):
    """A stepped shaft 1 m long, on two to four bearings."""
    lengths = np.diff([0, *np.sort(random.choice(np.arange(20, 990, 10), 3, replace=False)), 1000])
    steps = [f"d={random.integers(22, 50)}mm, length={length}mm" for length in lengths]
    inner = [] if ends_only else random.choice(np.arange(105, 900, 50), random.integers(3), replace=False)
    bearings = "; ".join(f"bearing x={x}mm" for x in (0, *inner, 1000))
    return f'material "AISI 1045 CD"; shaft {"; step ".join(steps)}; {bearings}'


# Each gives a part in terms of u, the criterion, the unit of u, and the values to scan.
def moving_load(random):
    return f"{line(random)}; force Fy=-3kN, x=u", "vonmises", "mm", (1, 999)


def load_placed_by_a_formula(random):
    part = f"{line(random)}; force Fy=-3kN, x=1m*(1 - (u/7)^2); force Fz=1kN, x=333mm"
    return part, "tresca", "", (0.01, 6.99)


def load_on_a_crank(random):
    return f"{line(random)}; force Fy=-3kN, x=500mm + 480mm*cos(u)", "vonmises", "deg", (0.5, 359.5)


def two_wheels(random):
    part = f"{line(random)}; force Fy=-2kN, x=u; force Fy=-3kN, x=u + 130mm"
    return part, "deflection limit=1mm,", "mm", (1, 869)


def moving_bearing(random):
    loads = "; ".join(f"force Fy={random.uniform(-4, 4):.2f}kN, x={x}mm" for x in (200, 550, 800))
    return f"{line(random, ends_only=True)}; bearing x=u; {loads}", "vonmises", "mm", (2, 998)


def moving_notch(random):
    part = f"{line(random)}; force Fy=-2kN, x=430mm; notch x=u, Kf=3, Kfs=2"
    return part, "goodman finish=machined,", "mm", (1, 999)


def moving_step(random):
    part = (
        "material Sy=300MPa; shaft d=40mm, length=u; step d=25mm, length=60mm; step d=40mm, length=940mm - u;"
        f"fixed x=0; bearing x=1m; force Fy=-3kN, x={random.integers(200, 800)}mm"
    )
    return part, "vonmises", "mm", (1, 939)


def size_bands(random):
    name, size = [("C45 Q&T", 16), ("C45 Q&T", 40), ("S355", 40), ("S355", 63)][random.integers(4)]
    return f'material "{name}"; shaft d=u; load M=1kNm', "vonmises", "mm", (0.97 * size, 1.03 * size)


def size_bands_by_a_formula(random):
    part = f'material "S355"; section rect b=u/2 + 6mm, h=200mm; load P={random.integers(50, 500)}kN'
    return part, "vonmises", "mm", (19.5, 20.5)


def size_factor(random):
    part = f'material "AISI 1045 CD"; shaft d=u; load M={random.integers(300, 900)}Nm'
    return part, "goodman finish=machined,", "mm", (50.97, 51.03)


def direction_of_a_pull(random):
    part = f"{line(random)}; force Fy=2kN*cos(u), Fz=2kN*sin(u), x=400mm; force Fy=1kN, Fz=-2kN, x=630mm"
    return part, "vonmises", "deg", (0.5, 359.5)


def counterweight(random):
    part = (
        f"{line(random, ends_only=True)}; force Fy=-4kN, x=300mm; force Fy=u, x={random.integers(350, 700)}mm"
    )
    return part, "vonmises", "kN", (0.01, 8)


def stiffer_segment_draws_load(random):
    part = (
        "material Sy=300MPa; shaft d=u, length=300mm; step d=40mm, length=700mm; fixed x=0; bearing x=1m;"
        f"force Fy=-3kN, x={random.integers(500, 800)}mm"
    )
    return part, "vonmises", "mm", (3, 70)


KINDS = [
    moving_load, load_placed_by_a_formula, load_on_a_crank, two_wheels, moving_bearing, moving_notch,
    moving_step, size_bands, size_bands_by_a_formula, size_factor, direction_of_a_pull, counterweight,
    stiffer_segment_draws_load,
]  # fmt: skip


def claimed(run, unit):
    """The stretches that the output says pass, as (low, high)."""
    result, warned = run.results[-1], {each.topic: each.values for each in run.diagnostics}
    if "separate-stretches" in warned:
        ends = {
            name: end.m_as(unit) for name, end in warned["separate-stretches"]["stretches"].values.items()
        }
        return [(ends[f"low{index}"], ends[f"high{index}"]) for index in range(len(ends) // 2)]
    if between := warned.get("passes-between-limits"):
        return [(between["low"].m_as(unit), between["high"].m_as(unit))]
    exact = result.exact.m_as(unit)
    assert re.search("at least|at most|the least|the most", solved_text(result))
    return [(exact, np.inf) if "least" in solved_text(result) else (0, exact)]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("kind", KINDS)
def test_the_values_said_to_pass_are_those_that_do(kind, seed):
    random = np.random.default_rng([seed, KINDS.index(kind)])
    part, criterion, unit, scanned = kind(random)
    values = np.linspace(*scanned, SAMPLES) * (1 + 1e-6 * np.pi)
    checked = last(f"{part}; check {criterion} n=1", u=Q(values, unit))
    n = np.minimum(checked.n, checked.n_yield if "goodman" in criterion else np.inf).magnitude
    # Just under a level that n reaches, so that some values pass and some fail.
    required = float(np.quantile(n, random.uniform(0.3, 0.7)) * (1 - 1e-6))
    if n.min() >= required:
        required = float(np.sqrt(n.min() * n.max()))
    passes = n >= required

    unknown = f"? {unit}" if unit else "? mm/mm"
    run = mdsl.run(f"u = {unknown}; {part}; solve {criterion} n={required!r}")
    stretches = claimed(run, unit)
    said, shown_roughly = np.zeros((2, SAMPLES), dtype=bool)
    for low, high in stretches:
        said |= (values >= low) & (values <= high)
        # The ends need be right only to the four figures that are shown.
        shown_roughly |= np.isclose(values, low, rtol=5e-4) | np.isclose(values, high, rtol=5e-4)
    assert list(values[(said != passes) & ~shown_roughly]) == []
    if np.count_nonzero(np.diff(passes)) > 2:
        assert len(stretches) > 1

    low, high = stretches[0]
    exact = run.results[-1].exact.m_as(unit)
    if unit == "mm" and not passes[0] and low >= values[0]:
        assert exact == pytest.approx(low, rel=5e-4)
    else:
        assert exact in (pytest.approx(low, rel=5e-4), pytest.approx(high, rel=5e-4))
    assert run.results[-1].ok


def test_both_sides_of_a_gap_in_mid_span():
    # F x (L - x)/L reaches 150 MPa times pi 30³/32 at these two places.
    half_gap = 1000 * np.sqrt(0.25 - 150e6 * np.pi * 0.03**3 / 32 / 1620)
    script = "shaft d=30mm, length=1m; bearing x=0; bearing x=1m; force Fy=-1.62kN, x=?; solve Sy=300MPa, n=2"
    assert last(script).exact.m_as("mm") == pytest.approx(500 - half_gap)
    stretches = {"high0": f"{500 - half_gap} mm", "low1": f"{500 + half_gap} mm", "high1": "1 m"}
    assert_warned(script, Warned("separate-stretches", stretches=stretches))


def test_at_most_is_not_said_of_an_answer_with_other_stretches():
    result = last(THREE_BEARINGS)
    assert result.exact.m_as("mm") < 820
    assert "a stretch that passes ends at" in solved_text(result)


def test_a_stock_size_in_a_gap_is_passed_over():
    # 430 MPa up to 40 mm and 370 above: 39.49 to 40 mm pass, and all from 41.52 mm.
    script = 'material "C45 Q&T"; shaft d=?; load M=1300Nm; solve vonmises n=2, round='
    sizes = [last(script + step).value.m_as("mm") for step in ("1mm", "3mm", "20.5mm")]
    assert sizes == pytest.approx([40, 42, 61.5])


def test_rows_are_solved_as_they_are_alone():
    script = THREE_BEARINGS.replace("-5kN", "-F") + ", round=step"
    forces, steps = [2.0, 5.0, 9.0], [1.0, 5.0, 0.5]
    together = last(script, F=Q(forces, "kN"), step=Q(steps, "mm"))
    for row, (force, step) in enumerate(zip(forces, steps, strict=True)):
        alone = last(script, F=Q(force, "kN"), step=Q(step, "mm"))
        for name in ("exact", "value"):
            assert together[name][row].m_as("mm") == pytest.approx(alone[name].m_as("mm"), rel=1e-9)
