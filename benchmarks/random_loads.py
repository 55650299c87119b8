"""`match` against a brute-force search, on seeded random RLC loads.

python benchmarks/random_loads.py [FIRST_SEED [COUNT]]
"""

import sys
from itertools import product

import numpy as np
import skrf
from timing import timed

import srft
from srft.circuit._ladder import ladder_of
from srft.circuit.elements._arm import Arm, shape_of
from srft.circuit.elements._lumped import PARTS
from srft.search._moves import Moves
from srft.search._problem import SearchProblem
from srft.search._workers import worker_pool
from srft.search.objective._rows import matching

FREQUENCY = np.linspace(0.3e9, 3e9, 1081)


def random_load(rng):
    """A resistor of 2 to 300 ohm behind one to four reactances of up to five times its size."""
    resistance = np.exp(rng.uniform(np.log(2), np.log(300)))
    p = 1j * FREQUENCY / 1.3e9
    z = np.ones_like(p)
    for code in rng.integers(4, size=rng.integers(1, 5)):
        immittance = np.exp(rng.uniform(np.log(0.2), np.log(5))) * (1 / p if code % 2 else p)
        z = z + immittance if code < 2 else 1 / (1 / z + immittance)
    return skrf.Network(f=FREQUENCY, f_unit="Hz", z=(resistance * z).reshape(-1, 1, 1), z0=50)


def random_problem(seed, elements=None):
    """The arguments of `match`. A third have two narrow bands, a third lossy parts, a fourth a complex source."""
    rng = np.random.default_rng(seed)
    load = random_load(rng)
    if rng.random() < 1 / 3:
        width = np.exp(rng.uniform(np.log(0.005), np.log(0.15)))
        centres = [rng.uniform(0.7e9, 1.1e9), rng.uniform(1.5e9, 2.5e9)]
    else:
        width, centres = np.exp(rng.uniform(np.log(0.05), np.log(1.0))), [rng.uniform(0.9e9, 1.9e9)]
    arguments = {
        "load": load,
        "band": [(centre * (1 - width / 2), centre * (1 + width / 2)) for centre in centres],
        "elements": int(rng.choice([2, 3, 4, 4, 5, 5, 5])) if elements is None else elements,
    }
    if rng.random() < 1 / 3:
        arguments |= {"inductor_q": f"{rng.integers(25, 90)}@1GHz", "capacitor_esr": rng.uniform(0.1, 0.5)}
    if rng.random() < 1 / 4:
        arguments["source"] = complex(rng.uniform(5, 80), rng.uniform(-40, 40))
    return arguments


def brute_force(setting, rules, starts=60):
    """The best of every ladder of at most that many parts, each polished from random values.

    It shares the local optimizer with `match`, and nothing of how that chooses where to start.
    """
    rng = np.random.default_rng(0)
    shapes = {
        shape_of(Moves(PARTS, frozenset()).tidied(Arm(kind, 1.0) for kind in kinds))
        for count in range(1, rules.elements + 1)
        for kinds in product(PARTS, repeat=count)
    }
    spreads = np.resize([0.7, 1.5, 2.5], starts)
    drafts = [
        tuple(map(Arm, shape, np.exp(spread * rng.normal(size=len(shape))).tolist()))
        for shape in sorted(shapes)
        for spread in spreads
    ]
    with worker_pool(None, False) as workers:
        polisher = SearchProblem(
            setting.points, rules, matching(setting.points), setting.points.scale, workers
        ).polisher()
        polisher.focus(30)
        leaders = {shape_of(draft): draft for _, draft in sorted(polisher.polish(drafts), reverse=True)}
        ranked = sorted(polisher.polish(list(leaders.values())))
        best = min(polisher.refine([draft for _, draft in ranked[:20]]))
    return rules.losses.on_ladder(ladder_of(best.draft, setting.points.scale))


def compare(first=0, count=100):
    held = beaten = 0
    our_time = their_time = 0.0
    for seed in range(first, first + count):
        problem = srft.Problem(**random_problem(seed))
        ours, design = timed(problem.solve)
        theirs, ladder = timed(lambda problem=problem: brute_force(problem._setting, problem._rules))
        lead = design.worst_gain_db - design._circuit.with_ladder(ladder).worst_gain_db
        held, beaten = held + (lead > -0.01), beaten + (lead > 0.01)
        our_time, their_time = our_time + ours, their_time + theirs
        if lead <= -0.01:
            print(f"seed {seed}: {-lead:.3f} dB short of {ladder}")
    print(f"{held} of {count} within 0.01 dB of brute force, {beaten} better by more than that")
    print(f"match {our_time:.1f} s in all, brute force {their_time:.0f} s")


if __name__ == "__main__":
    compare(*map(int, sys.argv[1:]))
