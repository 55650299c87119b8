"""Retuning against measured boards, and its speed. Run `python benchmarks/boards.py [prediction] [speed]`."""

import warnings
from itertools import permutations

import numpy as np
from timing import SHARED, run_sections, timed

import srft

BOARDS = SHARED / "benchmarks" / "boards"
BAND = "863-870MHz"
PLACES = {"Z1": "shunt", "Z2": "series", "Z3": "shunt", "Z4": "series"}
STATES = {
    "bare": ("open", "0", "open", "0"),
    "first": ("open", "3.6pF", "20nH", "0"),
    "second": ("open", "3.6pF", "4.7nH", "9pF"),
}


def soldered(state):
    return ", ".join(f"{name}: {way} {value}" for (name, way), value in zip(PLACES.items(), STATES[state], strict=True))


def retuned(*states):
    *earlier, (values, path) = [(soldered(state), BOARDS / f"sma_{state}.s1p") for state in states]
    return srft.retune(values, path, BAND, package="0402", earlier=earlier, progress=False)


def median_error(board, state):
    """Compare a prediction with the measurement, over all the frequencies that they share."""
    predicted = srft.analyze(board, changed=dict(zip(PLACES, STATES[state], strict=True))).matched
    measured = srft.read_network(BOARDS / f"sma_{state}.s1p")
    shared = (predicted.f >= measured.f[0]) & (predicted.f <= measured.f[-1])
    return np.median(abs(predicted.s[shared, 0, 0] - np.interp(predicted.f[shared], measured.f, measured.s[:, 0, 0])))


def prediction():
    warnings.simplefilter("ignore", srft.SrftWarning)
    for predicted, earlier, last in permutations(STATES):
        alone, both = (median_error(board, predicted) for board in (retuned(last), retuned(earlier, last)))
        yield f"{predicted}: {alone:.2f} from {last} alone, {both:.2f} from {earlier} and {last}"


def speed():
    retuned(*STATES)
    seconds = {count: timed(lambda count=count: retuned(*list(STATES)[-count:]), 3)[0] for count in (1, 3)}
    yield f"three measurements take {seconds[3]:.2f} s, {seconds[3] / seconds[1]:.1f} times as long as one"


if __name__ == "__main__":
    run_sections(prediction, speed)
