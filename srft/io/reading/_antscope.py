"""Read the JSON in which RigExpert's AntScope saves a measurement.

Its list "Measurements" has points like {"fq": 14.2, "r": 48.1, "x": -3.5}, in MHz and ohms.
"""

import json
import re

import numpy as np

from srft._arrays import Integers
from srft.io._quantities import HERTZ_EXPONENTS
from srft.io._text import FileFault
from srft.io.reading._blocks import Block, BlockData, ReadOptions
from srft.io.reading._sweep import Sweep, check_point_count, in_hertz
from srft.scattering._frequency import Z0

_POINT_KEYS = ("fq", "r", "x")
_MOST_COMMAS_PER_POINT = 8


def is_antscope(text: str) -> bool:
    return bool(re.match(r"\s*\{", text)) and '"Measurements"' in text


def antscope_blocks(text: str, options: ReadOptions) -> list[Block]:
    """List the file's only sweep, which is a one-port."""
    options.refuse_columns("an AntScope measurement")
    points = _parse_points(text)
    frequency = np.array([in_hertz(repr(point["fq"]), HERTZ_EXPONENTS["mhz"]) for point in points])
    impedance = np.array([complex(point["r"], point["x"]) for point in points])
    z0 = np.full((len(points), 1), options.z0 or Z0, np.complex128)
    sweep = Sweep(_lines_of_points(text, len(points)), frequency, impedance[:, None, None], z0, "z")
    return [Block({}, lambda: BlockData(sweep.network(), options.port))]


def _parse_points(text: str) -> list[dict[str, float]]:
    """Parse the JSON, and return its points once each is known to have its three numbers."""
    # The points are counted roughly beforehand, so that too many are refused before they fill the memory.
    inner_brackets = text.count("{") + text.count("[") - 2
    check_point_count(max(inner_brackets, text.count(",") // _MOST_COMMAS_PER_POINT))
    try:
        points = json.loads(text, parse_int=float).get("Measurements")
    except json.JSONDecodeError as error:
        raise FileFault("it is an AntScope measurement, but cut off or damaged. Save it again.", error.lineno) from None
    except RecursionError:
        points = None
    if not isinstance(points, list) or not points:
        raise FileFault("it is an AntScope measurement without points. Save it again.")
    for number, point in enumerate(points, 1):
        is_complete = isinstance(point, dict) and all(isinstance(point.get(key), float) for key in _POINT_KEYS)
        if not is_complete:
            problem = f"point {number} of this AntScope measurement lacks a number for fq, r or x. Save it again."
            raise FileFault(problem)
    return points


def _lines_of_points(text: str, point_count: int) -> Integers:
    """Find the line of each point, as that of its key "fq"."""
    pieces = text.split('"fq"', point_count)
    lines = 1 + np.cumsum([piece.count("\n") for piece in pieces])
    return np.resize(lines, point_count)
