"""What the benchmarks share: timing two things turn by turn, and reporting a ratio against its target."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path

EXAMPLES = Path(__file__).parent.parent / "examples"
MDSL = [str(Path(sys.executable).with_name("mdsl"))]


def side_by_side(*contenders: Callable[[], object], rounds: int = 7) -> list[float]:
    """The best time of each, in seconds. They take turns, so that a busy moment hits all alike."""
    best = [float("inf")] * len(contenders)
    for _ in range(rounds):
        for index, contender in enumerate(contenders):
            began = time.perf_counter()
            contender()
            best[index] = min(best[index], time.perf_counter() - began)
    return best


def process(command: Sequence[str | Path]) -> Callable[[], int]:
    """A whole process, which gives its peak memory in bytes."""
    # An installed program has its bytecode; without it every start would compile.
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}

    def run() -> int:
        child = subprocess.Popen(command, stdout=subprocess.DEVNULL, env=environment)
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode not in (0, 1):
            raise SystemExit(f"{command} failed")
        return usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)

    return run


def report(what: str, figure: float, detail: str, *, most: float = float("inf"), least: float = 0) -> bool:
    met = least <= figure <= most
    target = f">= {least:g}" if least else f"<= {most:g}"
    print(f"{what}: {figure:.3g} (target {target}; {detail}) {'ok' if met else 'MISSED'}", flush=True)
    return met
