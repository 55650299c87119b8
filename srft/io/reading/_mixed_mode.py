"""Check Touchstone 2's [Mixed-Mode Order], which names the mode of each row of the matrix, as in D1,2 C1,2 S3."""

import re
from collections.abc import Sequence

from srft.io._text import FileFault, excerpt

# A single-ended port, or the differential or common mode of a pair of ports: "s3", "d1,2", "c1,2".
_MODE = re.compile(r"s([0-9]{1,3})|[dc]([0-9]{1,3}),([0-9]{1,3})")


def split_modes(text: str) -> list[str]:
    """Split text into modes in lower case.

    >>> split_modes("D1, 2  C1 ,2 S3")
    ['d1,2', 'c1,2', 's3']
    """
    single_spaced = " ".join(text.lower().split())
    return re.sub(r" ?, ?", ",", single_spaced).split()


def check_mode_order(modes: list[str], references: Sequence[complex], parameter: str, line: int) -> None:
    """Check that each port is single-ended, or in one pair that has both its modes and one reference impedance."""
    if parameter in ("g", "h"):
        raise FileFault(f"{parameter.upper()}-parameters cannot be mixed-mode. Export S-parameters.", line)
    port_groups: dict[str, list[list[int]]] = {"s": [], "d": [], "c": []}
    for mode in modes:
        match = _MODE.fullmatch(mode)
        if not match:
            raise FileFault(f"{excerpt(mode)} in [Mixed-Mode Order] is not like D1,2, C1,2 or S3. Correct it.", line)
        port_groups[mode[0]].append(sorted(int(port) for port in match.groups() if port))

    named_ports = sorted(port for group in port_groups["s"] + port_groups["d"] for port in group)
    names_each_port_once = named_ports == list(range(1, len(references) + 1))
    pairs_have_both_modes = sorted(port_groups["d"]) == sorted(port_groups["c"])
    if not (names_each_port_once and pairs_have_both_modes):
        raise FileFault(
            f"[Mixed-Mode Order] does not fit its {len(references)} ports. Name each port once with S, or in one pair "
            "with both D and C, as in D1,2 C1,2 S3.",
            line,
        )
    for first, second in port_groups["d"]:
        if references[first - 1] != references[second - 1]:
            raise FileFault(
                f"[Mixed-Mode Order] pairs ports {first} and {second}, whose references differ. Give them one.", line
            )
