"""A table may give one network in several pairs of columns. They must agree, or all but one be unphysical."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from srft._arrays import Complexes
from srft.io._text import FileFault
from srft.io.reading._sweep import REPEATABILITY, Sweep

PASSIVE = 1.02  # allows for calibration noise
_HIGHEST_TRUSTED_VSWR = 0.8  # as a reflection; analysers cut VSWR off at 10 or more


class Version(NamedTuple):
    """The network as one choice of columns gives it."""

    headings: str
    columns: list[int]
    sweep: Sweep
    s: Complexes
    is_angle_assumed: bool  # a bare "Phase" may be that of another quantity
    is_from_vswr: bool

    @property
    def is_passive(self) -> bool:
        return bool((np.abs(self.s.diagonal(0, 1, 2)) <= PASSIVE).all())


class DisagreementError(Exception):
    """Two passive versions differ. `columns` are those that only the second one uses."""

    def __init__(self, first: Version, second: Version, line: int) -> None:
        super().__init__(f"{first.headings} disagree with {second.headings}.")
        self.columns = [column for column in second.columns if column not in first.columns]
        self.line = line


def agreed(versions: Sequence[Version], warnings: list[FileFault]) -> Version:
    """The first version that no other contradicts."""
    first = versions[0]
    if all(_first_difference(first, other) is None for other in versions[1:]):
        return first
    best, *others = [version for version in versions if version.is_passive] or versions
    for other in others:
        if (line := _first_difference(best, other)) is not None:
            raise DisagreementError(best, other, line)
    if not others:
        wrong = next(version for version in versions if not version.is_passive)
        warnings.append(FileFault(f"{best.headings} are used, as {wrong.headings} differ and are not passive."))
    return best


def _first_difference(one: Version, other: Version) -> int | None:
    """The line where they differ. Impedances agree with reflections if they do so for some reference."""
    differs = _differs(one, other, one.s, other.s)
    if differs.any() and (one.sweep.parameter == "s") != (other.sweep.parameter == "s") and one.s.shape[1] == 1:
        waves, ohms = (one, other) if one.sweep.parameter == "s" else (other, one)
        z = ohms.sweep.z0[:, :, None] * (1 + ohms.s) / (1 - ohms.s)
        fitted = np.median((z * (1 - waves.s) / (1 + waves.s)).real)
        for z0 in (fitted, 75):  # an assumed angle gives no fit
            if z0 > 0 and not _differs(one, other, waves.s, (z - z0) / (z + z0)).any():
                return None
    return int(one.sweep.lines[differs.argmax()]) if differs.any() else None


def _differs(one: Version, other: Version, first: Complexes, second: Complexes) -> np.ndarray:
    sizes = np.abs(first), np.abs(second)
    if one.sweep.parameter == other.sweep.parameter != "s" and (one.is_angle_assumed or other.is_angle_assumed):
        gap = np.abs(np.abs(one.sweep.matrices / other.sweep.matrices) - 1)
    else:
        gap = np.abs(sizes[0] - sizes[1] if one.is_angle_assumed or other.is_angle_assumed else first - second)
    if one.is_from_vswr or other.is_from_vswr:
        gap[(np.minimum(*sizes) > _HIGHEST_TRUSTED_VSWR) & (np.maximum(*sizes) <= PASSIVE)] = 0
    return np.asarray((gap > REPEATABILITY * np.maximum(1, np.minimum(*sizes))).any(axis=(1, 2)))
