"""Explain why a table's columns give no load, and what would mend that."""

import re

import numpy as np

from srft.io._text import FileFault
from srft.io.reading._agreement import LARGEST_PASSIVE_REFLECTION
from srft.io.reading._columns import ANGLE_PARTS, MAGNITUDE_PARTS, Columns
from srft.io.reading._grid import Grid

# Zero, however it is written: "0", "-0,000", "+0.00E+000".
_ZERO = re.compile(r"[-+]?0[0.,]*([eE][-+]?0+)?")
_MOST_QUOTED_HEADINGS = 4
_POLAR_FILES = "magnitude.txt+phase.txt"
_CARTESIAN_FILES = "real.txt+imaginary.txt"


def incomplete_table_fault(columns: Columns) -> FileFault:
    """Make the fault for a table in which no pair of columns gives a complex reflection, impedance or admittance."""
    data_meanings = [meaning for meaning in columns.meanings.values() if meaning.parameter != "f"]
    unknown_columns = [k for k, heading in enumerate(columns.grid.headings) if heading and k not in columns.meanings]
    reflection_parts = {meaning.part for meaning in data_meanings if meaning.is_diagonal}
    has_magnitude = not reflection_parts.isdisjoint(MAGNITUDE_PARTS)
    has_angle = not reflection_parts.isdisjoint(ANGLE_PARTS)
    lacks_phase = has_magnitude and not has_angle

    if unknown_columns and _has_zeros_in_place_of_phase(columns.grid):
        return columns.fault(
            "it has no phase, as its last column is zero throughout, and matching needs one. Export S11 in polar "
            f"or Smith chart format, or as Touchstone. {_advice_to_join('phase', _POLAR_FILES)}"
        )
    if data_meanings and not reflection_parts and not unknown_columns:
        return columns.fault("it has only transmission, and a load is a reflection. Export S11 with its phase.")
    unnamed_pair = _find_unnamed_pair(columns)
    if unnamed_pair:
        return _unnamed_pair_fault(columns, *unnamed_pair)
    if unknown_columns:
        names = ", ".join(map(columns.quoted_heading, unknown_columns[:_MOST_QUOTED_HEADINGS]))
        lack = "no phase" if lacks_phase else "no full pair such as R and signed X"
        return columns.fault_asking_for_headings(f"without {names}, which cannot be used, it has {lack}.")
    if lacks_phase and reflection_parts.isdisjoint({"re", "im"}):
        return columns.fault(
            "it has a magnitude but no phase, and matching needs both. Export S11 with its phase, or R and X. "
            + _advice_to_join("phase", _POLAR_FILES)
        )
    if has_angle and reflection_parts <= set(ANGLE_PARTS):
        return columns.fault(
            "it has a phase but no magnitude, and matching needs both. Export S11 with both, or R and X. "
            + _advice_to_join("magnitude", _POLAR_FILES)
        )
    if reflection_parts in ({"re"}, {"im"}):
        missing = "imaginary part" if reflection_parts == {"re"} else "real part"
        return columns.fault(
            f"it has no {missing}, and matching needs both. Export S11 with both, or R and X. "
            + _advice_to_join(missing, _CARTESIAN_FILES)
        )
    return columns.fault_asking_for_headings(
        "it lacks a full pair of columns: R and signed X, real and imaginary, or magnitude and angle."
    )


def _advice_to_join(missing: str, example: str) -> str:
    return f"If the {missing} is in a second file, join the two names with a plus, as in {example}."


def _has_zeros_in_place_of_phase(grid: Grid) -> bool:
    """Tell whether the third column is the last and holds only zeros, as when an analyser saves a scalar trace."""
    last_column = max((k for k, heading in enumerate(grid.headings) if heading), default=0)
    return last_column == 2 and len(grid.rows) > 1 and all(_ZERO.fullmatch(row[2]) for row in grid.rows)


def _find_unnamed_pair(columns: Columns) -> tuple[int, int] | None:
    """Find two columns that would give a complex number, if their headings said what it is: "Real" and "Imag", say."""
    column_of_part = {meaning.part: k for k, meaning in columns.meanings.items() if not meaning.parameter}
    if "re" in column_of_part and "im" in column_of_part:
        return column_of_part["re"], column_of_part["im"]
    magnitudes = [column_of_part[part] for part in ("db", "mag") if part in column_of_part]
    magnitudes += columns.find_diagonal(("s",), ("",))  # a bare "S11" may be linear or in dB
    angles = [k for k, meaning in columns.meanings.items() if meaning.part in ANGLE_PARTS and meaning.entry == (1, 1)]
    if magnitudes and len(angles) == 1:
        return magnitudes[0], angles[0]
    return None


def _unnamed_pair_fault(columns: Columns, first: int, second: int) -> FileFault:
    """Make a fault that offers the headings which the numbers in these two columns suggest."""
    columns.settle_decimal_mark([first, second])
    values = columns.written_numbers(first)
    part = columns.meanings[first].part
    angle_unit = {"rad": "(rad)", "deg": "(deg)"}.get(columns.meanings[second].part, "phase")
    if part == "re" and np.hypot(values, columns.written_numbers(second)).max() <= LARGEST_PASSIVE_REFLECTION:
        guess = "reflections"
        headings = {first: "S11 real", second: "S11 imag"}
    elif part == "re":
        guess = "ohms"
        headings = {first: "R (ohm)", second: "X (ohm)"}
    elif part == "db" or values.min() < 0:
        guess = "reflections in dB"
        headings = {first: "S11 (dB)", second: f"S11 {angle_unit}"}
    elif values.max() <= LARGEST_PASSIVE_REFLECTION:
        guess = "linear reflections"
        headings = {first: "S11 mag", second: f"S11 {angle_unit}"}
    elif part == "":
        guess = "return losses in dB"
        headings = {first: "Return loss (dB)", second: f"S11 {angle_unit}"}
    else:
        guess = "ohms"
        headings = {first: "|Z| (ohm)", second: f"Z {angle_unit}"}
    doubt = "whether these are reflections or impedances" if part else f"what part {columns.quoted_heading(first)} is"
    return columns.fault_offering_headings(f"the headings do not say {doubt}. If they are {guess}, say so", headings)
