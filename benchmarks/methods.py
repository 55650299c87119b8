"""The factorization methods side by side: prints the table of docs/papers.md."""

from functools import partial
from statistics import median

import numpy as np
from numpy.polynomial import polynomial
from timing import timed

import srft

METHODS = [
    "vostry",
    "egecioglu-yarman",
    "egecioglu-yarman-a1",
    "bayard",
    "bayard-tuttle",
    "bauer",
    "lin-bairstow",
    "roots",
]
DRAWS = 10


def random_factors(degree):
    """Pairs of zeros with sizes from 1/3 to 3 and damping ratios from 0.05 to 1."""
    random = np.random.default_rng(degree)
    for _ in range(DRAWS):
        zeros = 3 ** random.uniform(-1, 1, degree // 2) * np.exp(1j * np.arccos(-random.uniform(0.05, 1, degree // 2)))
        yield polynomial.polyfromroots([*zeros, *zeros.conj()]).real


def cases():
    yield "Vostry 1 to 3", [[24, 50, 35, 10, 1], [1, 11, 43, 83, 73, 25, 1], [1, 36, 251, 485, 251, 36, 1]]
    yield "Vostry 4", [[1, 0, 2, 0, 1]]
    for damping in (0.2, 2e-3, 2e-4, 2e-5):
        yield f"Vostry 5, d = {damping:g}", [polynomial.polypow([1, damping, 1], 2)]
    for degree in (4, 8, 16):
        yield f"{DRAWS} random, degree {degree}", list(random_factors(degree))


def cell(method, factors):
    errors, iterations, seconds = [], [], []
    for g in map(np.asarray, factors):
        G = np.convolve(g, g * (-1.0) ** np.arange(len(g)))[::2]
        try:
            job = partial(srft.hurwitz_factor, G, method=method, full_output=True)
            time, result = timed(job)
            if time < 0.02:
                time, _ = timed(job, 5)
        except srft.PrecisionError:
            continue
        errors.append(np.abs(result.g - g).max() / g.max())
        iterations.append(result.iterations)
        seconds.append(time)
    if not errors:
        return "**fails**"
    failed = f", **{len(factors) - len(errors)} fail**" if len(errors) < len(factors) else ""
    error = f"{max(errors):.0e}".replace("e-0", "e-") if max(errors) else "0"
    return f"{error}, {median(iterations):.0f}, {float(f'{1e3 * median(seconds):.2g}'):g} ms{failed}"


if __name__ == "__main__":
    for method in METHODS:  # compile and import before the clock runs
        srft.hurwitz_factor([576, -820, 273, -30, 1], method=method)
    print("| case | " + " | ".join(f"`{method}`" for method in METHODS) + " |")
    print("| --- " * (len(METHODS) + 1) + "|")
    for name, factors in cases():
        print(f"| {name} | " + " | ".join(cell(method, factors) for method in METHODS) + " |", flush=True)
