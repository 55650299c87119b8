"""Compare the versions of a network that a table gives in several pairs of columns, such as S11 beside R and X.

They must agree, or else those that are passive must.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from srft._arrays import Complexes
from srft.io._text import FileFault
from srft.io.reading._sweep import REPEATABILITY, Sweep

LARGEST_PASSIVE_REFLECTION = 1.02  # allows for calibration noise
_LARGEST_REFLECTION_FROM_VSWR = 0.8  # above this a VSWR is not trusted, as analysers cut it off at 10 or more
_OTHER_USUAL_REFERENCE = 75  # ohms


class Version(NamedTuple):
    """The network as one choice of columns gives it."""

    headings: str  # of those columns, quoted for a message
    columns: list[int]
    sweep: Sweep  # their numbers, as S, Z or Y
    s: Complexes  # the same as S-parameters, (rows, ports, ports)
    is_angle_assumed: bool  # a bare "Phase" may be that of another quantity
    is_from_vswr: bool

    @property
    def is_passive(self) -> bool:
        reflections = self.s.diagonal(axis1=1, axis2=2)
        return bool((np.abs(reflections) <= LARGEST_PASSIVE_REFLECTION).all())


class DisagreementError(Exception):
    """Two versions differ on `line`, and neither can be set aside. `columns` are those that only the second uses."""

    def __init__(self, first: Version, second: Version, line: int) -> None:
        super().__init__(f"{first.headings} disagree with {second.headings}.")
        self.columns = [column for column in second.columns if column not in first.columns]
        self.line = line


def choose_version(versions: Sequence[Version], warnings: list[FileFault]) -> Version:
    """Return the first version if all agree with it. Otherwise set aside those that are not passive, and try again."""
    first = versions[0]
    if all(_line_of_first_difference(first, other) is None for other in versions[1:]):
        return first

    passive_versions = [version for version in versions if version.is_passive]
    chosen, *others = passive_versions or versions
    for other in others:
        line = _line_of_first_difference(chosen, other)
        if line is not None:
            raise DisagreementError(chosen, other, line)
    if not others:
        active = next(version for version in versions if not version.is_passive)
        warnings.append(FileFault(f"{chosen.headings} are used, as {active.headings} differ and are not passive."))
    return chosen


def _line_of_first_difference(first: Version, second: Version) -> int | None:
    """Return the first line of the file on which two versions differ, or None if they agree."""
    differs = _differing_rows(first, second, first.s, second.s)
    if not differs.any() or _agree_for_some_reference(first, second):
        return None
    return int(first.sweep.lines[differs.argmax()])


def _agree_for_some_reference(first: Version, second: Version) -> bool:
    """Tell whether a one-port's reflection and its Z or Y agree, if the reflection refers to another resistance."""
    first_is_s = first.sweep.parameter == "s"
    second_is_s = second.sweep.parameter == "s"
    is_one_port = first.s.shape[1] == 1
    if first_is_s == second_is_s or not is_one_port:
        return False
    reflection = first.s if first_is_s else second.s
    immittance = second if first_is_s else first
    z = immittance.sweep.z0[:, :, None] * (1 + immittance.s) / (1 - immittance.s)
    fitted_z0 = np.median((z * (1 - reflection) / (1 + reflection)).real)
    for z0 in (fitted_z0, _OTHER_USUAL_REFERENCE):  # the fit fails where the angle was only assumed
        if z0 > 0 and not _differing_rows(first, second, reflection, (z - z0) / (z + z0)).any():
            return True
    return False


def _differing_rows(first: Version, second: Version, s: Complexes, other_s: Complexes) -> NDArray[np.bool_]:
    """Tell for each row whether two sets of S-parameters differ. The versions that they come from say what to trust.

    If an angle was only assumed, magnitudes alone are compared: those of Z or Y if both give that, else those of S.
    """
    magnitude = np.abs(s)
    other_magnitude = np.abs(other_s)
    if not (first.is_angle_assumed or second.is_angle_assumed):
        gap = np.abs(s - other_s)
    elif first.sweep.parameter == second.sweep.parameter and first.sweep.parameter != "s":
        gap = np.abs(np.abs(first.sweep.matrices / second.sweep.matrices) - 1)
    else:
        gap = np.abs(magnitude - other_magnitude)

    smaller = np.minimum(magnitude, other_magnitude)
    if first.is_from_vswr or second.is_from_vswr:
        larger = np.maximum(magnitude, other_magnitude)
        gap[(smaller > _LARGEST_REFLECTION_FROM_VSWR) & (larger <= LARGEST_PASSIVE_REFLECTION)] = 0
    return np.asarray((gap > REPEATABILITY * np.maximum(1, smaller)).any(axis=(1, 2)))
