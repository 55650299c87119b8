"""Timing, and running the sections of a benchmark by name."""

import sys
import time
from pathlib import Path

SHARED = Path(__file__).resolve().parents[2] / "shared"
DATA = SHARED / "benchmarks" / "data"


def timed(job, repeats=1):
    """The median seconds of a job, and its result."""
    seconds = []
    for _ in range(repeats):
        began = time.perf_counter()
        result = job()
        seconds.append(time.perf_counter() - began)
    return sorted(seconds)[repeats // 2], result


def run_sections(*sections):
    """Run those named on the command line, or all."""
    if not DATA.is_dir():
        sys.exit("The benchmarks need other people's data, in ../shared beside the checkout.")
    for section in sections:
        if section.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            print(f"{section.__name__}:", flush=True)
            for line in section():
                print(f"  {line}", flush=True)
