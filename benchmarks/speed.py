"""The speed of `match`, as ratios measured in one run.

python benchmarks/speed.py [SECTION ...]
"""

import os
import signal
import subprocess
import sys
import tempfile
import time
import timeit

import numpy as np
import rivals
import skrf
from timing import DATA, run_sections, timed

import srft

ANTENNA, BAND = DATA / "multiband.s1p", "1.4-2.7GHz"
COMMAND = [sys.executable, "-m", "srft", "match", str(ANTENNA), "--band", BAND, "--elements", "6"]


def warm_match(load, **options):
    srft.match(load, BAND, 2)
    return timed(lambda: srft.match(load, BAND, **{"elements": 6} | options), 9)


def _race(ours, design, theirs, gain):
    return f"match {ours:.3f} s, {design.worst_gain_db:.3f} dB; it {theirs:.1f} s, {gain:.3f} dB: {theirs / ours:.0f}x"


def evolution():
    load = srft.read_network(ANTENNA)
    ours, design = warm_match(load)
    theirs, gain = timed(lambda: rivals.differential_evolution(load["1.4-2.7GHz"], design.ladder))
    yield _race(ours, design, theirs, gain)


def textbook():
    ours, design = warm_match(srft.read_network(ANTENNA))
    theirs, gain = timed(lambda: rivals.textbook_srft(design._setting.points, 6))
    yield _race(ours, design, theirs, gain)


def factorization():
    rng = np.random.default_rng(0)
    squares = [srft.Belevitch.from_h(rng.normal(size=9)).G for _ in range(50)]
    ours, theirs = (
        min(timeit.repeat(lambda factor=factor: [factor(G) for G in squares], number=20, repeat=7)) * 1e3
        for factor in (srft.hurwitz_factor, rivals.factor_by_roots)
    )
    yield f"degree 8, cold: hurwitz_factor {ours:.1f} us, numpy roots {theirs:.0f} us: {theirs / ours:.1f}x"


def _run(command, **environment):
    subprocess.run(command, stdout=subprocess.DEVNULL, env=os.environ | environment, check=True)


def _peak_megabytes(command):
    # A child inherits its parent's peak, so a small go-between starts it.
    script = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    return int(subprocess.check_output([sys.executable, "-c", script, *command])) / 1024


def process():
    _run(COMMAND)
    imports = timed(lambda: _run([sys.executable, "-c", "import skrf, scipy.optimize, numba"]), 7)[0]
    ours, memory = timed(lambda: _run(COMMAND), 7)[0], _peak_megabytes(COMMAND)
    yield f"srft match {ours:.2f} s and {memory:.0f} MB; the imports alone {imports:.2f} s: {ours / imports:.2f}x"
    with tempfile.TemporaryDirectory() as empty:
        yield f"first compilation {timed(lambda: _run(COMMAND, NUMBA_CACHE_DIR=empty))[0] - ours:.1f} s"


def points():
    antenna = srft.read_network(ANTENNA)
    grids = [skrf.Frequency(1.4, 2.7, count, "GHz") for count in (1_000, 10_000, 100_000)]
    seconds = [warm_match(antenna.interpolate(grid, kind="cubic"))[0] for grid in grids]
    yield "; ".join(
        f"{g.npoints} points {s:.3f} s ({s / seconds[0]:.2f}x)" for g, s in zip(grids, seconds, strict=True)
    )


def reading():
    script = "import srft, sys; srft.read_network(sys.argv[1])"
    with tempfile.TemporaryDirectory() as folder:
        for name, heading, between in (("a.s1p", "# Hz S RI R 50", " "), ("a.csv", "Hz,S11 re,S11 im", ",")):
            for count in (100_001, 1_000_001):
                rows = np.column_stack([np.arange(count) + 1e6, np.random.default_rng(0).random((count, 2)) / 2])
                np.savetxt(path := f"{folder}/{name}", rows, "%.9g", between, header=heading, comments="")
                seconds, memory = timed(lambda path=path: _peak_megabytes([sys.executable, "-c", script, path]))
                yield f"{name}, {count} points: {seconds:.1f} s and {memory:.0f} MB for the whole process"


def workers():
    load = srft.read_network(ANTENNA)
    for elements in (6, 12):
        one, every = (warm_match(load, elements=elements, workers=count)[0] for count in (1, None))
        yield f"{elements} parts: one thread {one:.3f} s, {os.cpu_count()} threads {every:.3f} s: {one / every:.2f}x"


def interrupt():
    job = f"srft.match({str(ANTENNA)!r}, {BAND!r}, 12)"
    script = f"import srft\n{job}\nprint(flush=True)\nwhile True: {job}"
    delays = []
    for wait in (0.2, 0.5, 0.9):
        child = subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        child.stdout.readline()
        time.sleep(wait)
        child.send_signal(signal.SIGINT)
        delays.append(timed(child.wait)[0])
    yield f"from Ctrl-C to the end of the process: {max(delays):.2f} s at most"


if __name__ == "__main__":
    run_sections(process, evolution, textbook, factorization, points, reading, workers, interrupt)
