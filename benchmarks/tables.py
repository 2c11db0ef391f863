"""CSV to CSV, as whole processes: against pandas with pyLife, and ten million rows against one."""

import sys
import tempfile
from pathlib import Path

from timing import MDSL, process, report, side_by_side

SCRIPT = "stress sx=sx, sy=sy, sz=sz, txy=txy, tyz=tyz, tzx=tzx; a = check tresca Sy=900MPa"
# Made in a child, since a child's peak memory starts from its parent's.
MAKE = """
import sys, numpy, polars
random = numpy.random.default_rng(0)
with open(sys.argv[1], "wb") as file:
    for block in range(int(sys.argv[2])):
        names = ("sx", "sy", "sz", "txy", "tyz", "tzx")
        columns = {f"{name} [MPa]": random.normal(0, 100, 10**6).round(4) for name in names}
        table = polars.DataFrame({"node": numpy.arange(10**6) + block * 10**6, **columns})
        table.write_csv(file, include_header=not block)
"""
PANDAS = """
import sys, pandas
from pylife.stress import equistress
table = pandas.read_csv(sys.argv[1])
columns = [table[f"{name} [MPa]"] for name in ("sx", "sy", "sz", "txy", "tzx", "tyz")]
table["n"] = 900 / equistress.tresca(*columns)
table["ok"] = table["n"] >= 1
table.to_csv(sys.argv[2], index=False)
"""


def main() -> bool:
    with tempfile.TemporaryDirectory() as folder:
        one, ten, out = (Path(folder, name) for name in ("one.csv", "ten.csv", "out.csv"))
        process([sys.executable, "-c", MAKE, one, "1"])()
        process([sys.executable, "-c", MAKE, ten, "10"])()
        small, large = (
            process([*MDSL, "-c", SCRIPT, "--table", table, "--out", out]) for table in (one, ten)
        )
        peaks: list[int] = []
        theirs, ours, longer = side_by_side(
            process([sys.executable, "-c", PANDAS, one, out]),
            lambda: (out.unlink(), small()),
            lambda: (peaks.append(large()), out.unlink()),
            rounds=3,
        )
    return all(
        [
            report(
                "CSV to CSV, times as fast as pandas",
                theirs / ours,
                f"{ours:.2f} s against {theirs:.2f} s",
                least=5,
            ),
            report("ten million rows over one million", longer / ours, f"{longer:.1f} s", most=12),
            report("memory for ten million rows, GB", max(peaks) / 1e9, "peak resident", most=1),
        ]
    )


if __name__ == "__main__":
    sys.exit(not main())
