"""The size from waiting checks is the least at which the same script, with that number typed in, passes."""

import numpy as np
import pytest

import mdsl
from mdsl import Q

pytestmark = pytest.mark.slow

MATERIALS = ['"C45 Q&T"', '"AISI 1045 CD"', '"S355"']


def random_job(random):
    """Sizes come out at about 30 to 60 mm, where strength bands and the fatigue size factor have steps."""

    def number(low, high):
        return f"{random.uniform(low, high):.4g}"

    checks = [
        f"check vonmises n={number(1.5, 3)}",
        f"check tresca n={number(1.5, 3)}, case=start",
        f"check goodman finish=machined, n={number(1, 1.8)}, case=run",
        f"check slope limit={number(0.002, 0.006)}rad",
        f"check deflection limit={number(0.2, 0.8)}mm, case=[run, jam]",
        f"assert d {random.choice(['>', '>='])} {random.integers(36, 46)}mm",
    ]
    return "\n".join([
        f"F = {number(4, 11)}kN; T = {number(100, 500)}Nm",
        f"case run; case start T={number(1.5, 3)}*T; case jam T=0Nm, F={number(1, 1.6)}*F",
        f"material {random.choice(MATERIALS)}",
        "shaft d=d; bearing A x=0; bearing B x=400mm",
        f"force Fy=-F, x={number(120, 280)}mm; torque x=0, T=T; torque x=300mm, T=balance",
        *random.choice(checks, 3, replace=False),
    ])  # fmt: skip


@pytest.mark.parametrize("seed", range(12))
def test_no_smaller_stock_size_passes(seed):
    random = np.random.default_rng(seed)
    job, step = random_job(random), random.choice([0.25, 0.5, 1, 2])
    solved = mdsl.run(f"d = ? mm\n{job}\nsolve round={step}mm")
    size = round(solved["d"].m_as("mm"), 6)
    assert solved.ok and mdsl.run(f"d = {size} mm\n{job}").ok
    assert not mdsl.run(f"d = {size - step} mm\n{job}").ok
    smaller = Q(np.arange(step, size - step / 2, step), "mm")
    assert not np.any(mdsl.run(f"d = 1 mm\n{job}", d=smaller).passed)
