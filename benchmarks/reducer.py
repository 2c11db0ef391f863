"""Whole processes: sizing the reducer's shaft, with its bearings and key, against the one-liner."""

import sys

from startup import ONE_LINER
from timing import EXAMPLES, MDSL, process, report, side_by_side


def main() -> bool:
    reducer, one_liner = side_by_side(
        process([*MDSL, EXAMPLES / "shafts/reducer.mds"]), process([*MDSL, "-c", ONE_LINER])
    )
    detail = f"{reducer:.3f} s against {one_liner:.3f} s"
    return report("the reducer over the one-liner", reducer / one_liner, detail, most=3)


if __name__ == "__main__":
    sys.exit(not main())
