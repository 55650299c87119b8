"""Why a table's columns give no load, and what would mend that."""

import re

import numpy as np

from srft.io._text import FileFault
from srft.io.reading._agreement import PASSIVE
from srft.io.reading._columns import ANGLES, SIZES, Columns

_ZERO = re.compile(r"[-+]?0[0.,]*([eE][-+]?0+)?")


def _join(missing: str, example: str) -> str:
    return f"If the {missing} is in a second file, join the two names with a plus, as in {example}."


_NO_PHASE = f"Export S11 with its phase, or R and X. {_join('phase', 'magnitude.txt+phase.txt')}"


def what_is_missing(columns: Columns) -> FileFault:
    """Make the refusal for a table without a full pair of columns."""
    grid = columns.grid
    known = {k: meaning for k, meaning in columns.meanings.items() if meaning.parameter != "f"}
    unknown = [k for k, heading in enumerate(grid.headings) if heading and k not in columns.meanings]
    parts = {meaning.part for meaning in known.values() if len(set(meaning.entry)) == 1}
    has_size = not parts.isdisjoint(SIZES)
    has_angle = not parts.isdisjoint(ANGLES)

    if unknown and _has_only_zeros_for_a_phase(columns):
        return columns.fault(
            "it has no phase, as its last column is zero throughout, and matching needs one. Export S11 in polar "
            f"or Smith chart format, or as Touchstone. {_join('phase', 'magnitude.txt+phase.txt')}"
        )
    if known and not parts and not unknown:
        return columns.fault("it has only transmission, and a load is a reflection. Export S11 with its phase.")
    unnamed_pair = _unnamed_pair(columns)
    if unnamed_pair:
        return unnamed_pair
    if unknown:
        names = ", ".join(map(columns.quoted, unknown[:4]))
        lack = "no phase" if has_size and not has_angle else "no full pair such as R and signed X"
        return columns.naming_fault(f"without {names}, which cannot be used, it has {lack}.")
    if has_size and not has_angle and parts.isdisjoint({"re", "im"}):
        return columns.fault(f"it has a magnitude but no phase, and matching needs both. {_NO_PHASE}")
    if has_angle and parts <= set(ANGLES):
        return columns.fault(
            "it has a phase but no magnitude, and matching needs both. Export S11 with both, or R and X. "
            + _join("magnitude", "magnitude.txt+phase.txt")
        )
    if parts in ({"re"}, {"im"}):
        missing = "imaginary part" if parts == {"re"} else "real part"
        return columns.fault(
            f"it has no {missing}, and matching needs both. Export S11 with both, or R and X. "
            + _join(missing, "real.txt+imaginary.txt")
        )
    return columns.naming_fault(
        "it lacks a full pair of columns: R and signed X, real and imaginary, or magnitude and angle."
    )


def _has_only_zeros_for_a_phase(columns: Columns) -> bool:
    grid = columns.grid
    last = max(k for k, heading in enumerate(grid.headings) if heading or k == 0)
    return last == 2 and len(grid.rows) > 1 and all(_ZERO.fullmatch(row[2]) for row in grid.rows)


def _unnamed_pair(columns: Columns) -> FileFault | None:
    """Offer the headings that the numbers suggest, for a pair that does not say what it is."""
    unnamed = {meaning.part: k for k, meaning in columns.meanings.items() if not meaning.parameter}
    angles = [k for k, meaning in columns.meanings.items() if meaning.part in ANGLES and meaning.entry == (1, 1)]
    sizes = [unnamed[part] for part in ("db", "mag") if part in unnamed] + columns.having("s", ("",))
    if "re" in unnamed and "im" in unnamed:
        first, second = unnamed["re"], unnamed["im"]
    elif sizes and len(angles) == 1:
        first, second = sizes[0], angles[0]
    else:
        return None

    columns.settle_decimal_mark([first, second])
    values = columns.plain_numbers(first)
    part = columns.meanings[first].part
    angle = {"rad": "(rad)", "deg": "(deg)"}.get(columns.meanings[second].part, "phase")
    if part == "re" and np.hypot(values, columns.plain_numbers(second)).max() <= PASSIVE:
        guess, names = "reflections", ("S11 real", "S11 imag")
    elif part == "re":
        guess, names = "ohms", ("R (ohm)", "X (ohm)")
    elif part == "db" or values.min() < 0:
        guess, names = "reflections in dB", ("S11 (dB)", f"S11 {angle}")
    elif values.max() <= PASSIVE:
        guess, names = "linear reflections", ("S11 mag", f"S11 {angle}")
    elif part == "":
        guess, names = "return losses in dB", ("Return loss (dB)", f"S11 {angle}")
    else:
        guess, names = "ohms", ("|Z| (ohm)", f"Z {angle}")
    doubt = "whether these are reflections or impedances" if part else f"what part {columns.quoted(first)} is"
    problem = f"the headings do not say {doubt}. If they are {guess}, say so"
    return columns.renaming_fault(problem, {first: names[0], second: names[1]})
