"""One load, and the pieces of the files in which simulators save it."""

import numpy as np

from tests.support.paths import FIXTURES
from tests.support.sweep_files import FREQUENCY, citi_array, ri

FAULTS = FIXTURES / "faults"
Z = np.array([20 - 35j, 30 + 5j, 55 + 45j])
S = (Z - 50) / (Z + 50)
S75 = (Z - 75) / (Z + 75)
DB, DEGREES, VSWR = 20 * np.log10(abs(S)), np.angle(S, deg=True), (1 + abs(S)) / (1 - abs(S))


def table(heading, *columns):
    rows = zip(FREQUENCY, *columns, strict=True)
    return heading + "\n" + "".join(",".join(f"{v:.12g}" for v in row) + "\n" for row in rows)


def ltspice(trace, values):
    return f"Freq.\t{trace}\n" + "".join(f"{f:e}\t{ri(v, ',')}\n" for f, v in zip(FREQUENCY, values, strict=True))


def citifile(**arrays):
    names = "".join(f"DATA {name} DBANGLE\n" for name in arrays)
    head = f"CITIFILE A.01.00\nVAR FREQ MAG 3\n{names}VAR_LIST_BEGIN\n8e8\n9e8\n1e9\nVAR_LIST_END\n"
    return head + "".join(map(citi_array, arrays.values()))
