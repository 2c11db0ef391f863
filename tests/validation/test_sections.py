"""Each section against finite elements, by sectionproperties."""

import numpy as np
import pytest
import shapely
from sectionproperties.analysis import Section
from sectionproperties.pre import library

import mdsl
from mdsl.interpreter.loading import installed
from mdsl.plugin import si
from mdsl.testing import check_section

FLANGED = [(100, 200, 10, 6), (60, 60, 8, 8), (50, 120, 5, 9)]
CASES = [
    *(("rect", {"b": b, "h": h}) for b, h in ((40, 60), (30, 30), (100, 10))),
    *(("ellipse", {"b": b, "h": h}) for b, h in ((30, 50), (40, 40), (60, 20))),
    *(("box", {"b": b, "h": h, "t": t}) for b, h, t in ((60, 100, 4), (50, 50, 10), (120, 40, 3))),
    *(
        (kind, dict(zip(("b", "h", "tf", "tw"), size, strict=True)))
        for kind in ("ibeam", "channel", "tee")
        for size in FLANGED
    ),
]
GEOMETRY = {
    "rect": lambda b, h: library.rectangular_section(h, b),
    "ellipse": lambda b, h: library.elliptical_section(b, h, 160),
    "box": lambda b, h, t: library.rectangular_hollow_section(h, b, t, 0, 1),
    "ibeam": lambda b, h, tf, tw: library.i_section(h, b, tf, tw, 0, 1),
    "channel": lambda b, h, tf, tw: library.channel_section(h, b, tf, tw, 0, 1),
    "tee": lambda b, h, tf, tw: library.tee_section(h, b, tf, tw, 0, 1),
}
# Their x is our z.
LOADS = {
    "P": ("n", 1e3),
    "Mz": ("mxx", -1e5),
    "My": ("myy", -1e5),
    "T": ("mzz", 1e5),
    "Vy": ("vy", 1e3),
    "Vz": ("vx", 1e3),
}


@pytest.mark.slow
@pytest.mark.parametrize(("kind", "size"), CASES, ids=str)
def test_against_finite_elements(kind, size):
    geometry = GEOMETRY[kind](**size).align_center()
    theirs = Section(geometry.create_mesh(geometry.geom.area / 300))
    theirs.calculate_geometric_properties()
    theirs.calculate_warping_properties()
    ours = mdsl.section(kind, **{name: f"{each} mm" for name, each in size.items()})
    found = [ours.A.m_as("mm^2"), ours.Iz.m_as("mm^4"), ours.Iy.m_as("mm^4")]
    assert found == pytest.approx([theirs.get_area(), *theirs.get_ic()[:2]], rel=1e-3)
    assert ours.J.m_as("mm^4") == pytest.approx(theirs.get_j(), rel=0.04)
    centre_z, centre_y = theirs.get_sc()
    assert [ours.ys.m_as("mm"), ours.zs.m_as("mm")] == pytest.approx(
        [centre_y, centre_z], abs=0.025 * size["h"]
    )
    if ours.Cw is not None:
        assert ours.Cw.m_as("mm^6") == pytest.approx(theirs.get_gamma(), rel=0.1)

    nodes, outline = np.array(theirs.mesh["vertices"]), geometry.geom
    compared = shapely.distance(outline.boundary, shapely.points(nodes)) < 1e-6
    wall = min((size[name] for name in ("t", "tf", "tw") if name in size), default=0)
    for corner in geometry.points if wall else ():
        if outline.intersection(shapely.Point(corner).buffer(0.01)).area > 0.6 * np.pi * 0.01**2:
            compared &= np.hypot(*(nodes - corner).T) > wall
    section = f"section {kind} " + ", ".join(f"{name}={each}mm" for name, each in size.items())
    for load, (their_name, amount) in LOADS.items():
        # An ellipse's true shear peaks inside it, where VQ/(Ib) on the boundary stands in for it.
        shear_inside = kind == "ellipse" and load[0] == "V"
        stresses = theirs.calculate_stress(**{their_name: amount}).get_stress()[0]
        expected = stresses["sig_vm"][slice(None) if shear_inside else compared].max()
        unit = "N" if load[0] in "PV" else "Nmm"
        equivalent = (
            mdsl.run(f"{section}; load {load}={abs(amount)}{unit}; check vonmises Sy=1MPa")
            .results[0]
            .equivalent
        )
        low, high = (-0.17, 0.2) if shear_inside else (-0.002, 0.002) if load[0] in "PM" else (-0.04, 0.15)
        assert low <= si(equivalent) / 1e6 / expected - 1 <= high, load


@pytest.mark.parametrize(
    ("kind", "size"), [*CASES, ("round", {"d": 50}), ("tube", {"d": 50, "di": 30})], ids=str
)
def test_conformance(kind, size):
    check_section(installed().sections.find(kind), **{name: f"{each} mm" for name, each in size.items()})


def test_the_junction_of_web_and_flange_can_govern():
    inertia = (100 * 200**3 - 94 * 180**3) / 12
    normal, shear = 30e6 * 90 / inertia, 150e3 * 100 * 10 * 95 / (inertia * 6)
    result = mdsl.run(
        "section ibeam b=100mm, h=200mm, tf=10mm, tw=6mm; load M=30kNm, V=150kN; "
        "check vonmises Sy=355MPa, at=top; check vonmises Sy=355MPa, x=0"
    ).results
    assert result[0].tau.m_as("MPa") == pytest.approx(0, abs=1e-3)
    assert result[1].equivalent.m_as("MPa") >= np.hypot(normal, 3**0.5 * shear) * (1 - 1e-9)
    assert abs(result[1].z.m_as("mm")) == pytest.approx(3)
    assert "warping is free" in " ".join(result[1].assumptions)
