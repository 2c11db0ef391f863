"""Whole processes: the one-liner against making pint's default registry, and the Countershaft's report."""

import sys
import tempfile

from timing import EXAMPLES, MDSL, process, report, side_by_side

ONE_LINER = "shaft d=50mm; load T=1kN*m, P=15kN; check vonmises Sy=331MPa"


def main() -> bool:
    ours, theirs = side_by_side(
        process([*MDSL, "-c", ONE_LINER]),
        process([sys.executable, "-c", "import pint; pint.UnitRegistry()"]),
        rounds=40,
    )
    with tempfile.TemporaryDirectory() as folder:
        (written,) = side_by_side(
            process([*MDSL, EXAMPLES / "shafts/countershaft.mds", "--report", f"{folder}/out.html"]), rounds=3
        )
    return all([
        report("start-up over pint's", ours / theirs, f"{ours:.3f} s against {theirs:.3f} s", most=1.1),
        report("Countershaft report, s", written, f"{written / theirs:.1f} times pint's start-up", most=3),
    ])  # fmt: skip


if __name__ == "__main__":
    sys.exit(not main())
