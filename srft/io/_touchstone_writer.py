"""Write a network as Touchstone text.

scikit-rf writes the S-parameters. The noise data are written here, because it spoils them on sparse grids.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import skrf

from srft._arrays import Complexes, Floats, one_of, positive_number
from srft._errors import InputError
from srft.circuit._two_port import thermal_scale
from srft.io._files import PathLike
from srft.io._text import one_line
from srft.scattering._frequency import Z0

_NOISE_FLOOR = 1e-12  # of a 50 ohm resistor's noise; without any, the best source is undefined
_LARGEST_SOURCE_REFLECTION = 1 - 1e-15  # readers refuse a source without resistance
_INSTEAD_OF_ZERO = 1e-20  # zero is -inf in dB, which other programs cannot read


@dataclass(frozen=True)
class TouchstoneStyle:
    """The number format, the version and the reference impedance of a Touchstone file that is to be written."""

    form: str = "RI"
    version: int | None = None  # None means 2 for a name that ends in .ts, and otherwise 1
    z0: float | tuple[float, float] = Z0  # for all ports, or for each

    def __post_init__(self) -> None:
        one_of(str(self.form).upper(), "The Touchstone form", ("RI", "MA", "DB"))
        one_of(self.version, "The Touchstone version", (1, 2, None))
        references = self.z0 if isinstance(self.z0, tuple | list) else [self.z0]
        for ohms in references:
            positive_number(ohms, "The reference impedance z0")

    def version_for(self, path: PathLike, ports: int) -> int:
        """Choose the version to write, and check that the file's name and the references suit it and the ports."""
        ending = Path(path).suffix.lower()
        default_version = 2 if ending == ".ts" else 1
        version = self.version or default_version
        is_well_named = ending == f".s{ports}p" or (ending == ".ts" and version == 2)
        if not is_well_named:
            raise InputError(
                f"Cannot write a {ports}-port as {path}: end the name in .s{ports}p, or .ts for version 2."
            )
        if np.size(self.z0) not in (1, ports) or (version == 1 and np.ptp(self.z0) > 0):
            raise InputError("Give one reference impedance; Touchstone version 2 also takes one for each port.")
        return version

    def text(self, network: skrf.Network, path: PathLike, comments: Iterable[str]) -> str:
        """Return the text of the Touchstone file `path`, with the comments at its top. Nothing is written."""
        version = self.version_for(path, network.nports)
        network = network.copy()
        if (network.z0 != self.z0).any():
            network.s = _renormalized_s(network, np.broadcast_to(self.z0, network.nports))
            network.z0 = np.broadcast_to(self.z0, network.z0.shape)
        if self.form.upper() == "DB":
            network.s = np.where(network.s == 0, _INSTEAD_OF_ZERO, network.s)
        network.frequency.unit = "Hz"
        network.comments = "\n".join(f" {one_line(line)}" for line in comments)

        noise_rows = _noise_rows(network, version) if network.noisy else np.empty(0)
        network.noise = None
        network.noise_freq = None
        text = network.write_touchstone(
            "network", return_string=True, form=self.form.lower(), version=f"{version}.0", skrf_comment=False
        )
        if len(noise_rows):
            return _add_noise_data(str(text), noise_rows, version)
        return str(text)


def _noise_rows(network: skrf.Network, version: int) -> Floats:
    """Compute the noise parameters of a two-port, with a row for each noise frequency.

    The columns are the frequency in Hz, NFmin in dB, the magnitude and the angle in degrees of the best source
    reflection, and Rn, which version 1 normalizes to the reference. With C the chain correlation matrix over 4kT,

        Rn = C11,  Yopt = (r + j Im C12) / Rn,  Fmin = 1 + 2 (Re C12 + r),  where r = sqrt(C11 C22 - (Im C12)^2).
    """
    correlation = network.noise / thermal_scale()
    z0 = network.z0[0, 0].real
    rn = correlation[:, 0, 0].real * (1 + _NOISE_FLOOR) + _NOISE_FLOOR * Z0
    gn = correlation[:, 1, 1].real * (1 + _NOISE_FLOOR) + _NOISE_FLOOR * (1 / Z0)
    cross = correlation[:, 0, 1]
    root = np.sqrt(np.maximum(rn * gn - cross.imag**2, 0))

    normalized_y_opt = (root + 1j * cross.imag) / rn * z0
    gamma_opt = (1 - normalized_y_opt) / (1 + normalized_y_opt)
    nf_min_db = 10 * np.log10(1 + 2 * np.maximum(cross.real + root, 0))
    magnitude = np.minimum(abs(gamma_opt), _LARGEST_SOURCE_REFLECTION)
    written_rn = rn / z0 if version == 1 else rn
    rows = np.column_stack([network.noise_freq.f, nf_min_db, magnitude, np.angle(gamma_opt, deg=True), written_rn])

    if version == 1 and rows[0, 0] >= network.f[-1]:
        # Version 1 has no keyword for noise data, and scikit-rf finds them only by a fall in frequency.
        slightly_lower_row = rows[0].copy()
        slightly_lower_row[0] *= 1 - 1e-9
        rows = np.vstack([slightly_lower_row, rows])
    return rows


def _add_noise_data(text: str, rows: Floats, version: int) -> str:
    """Add noise rows to the text of a Touchstone file, with the keywords that version 2 needs for them."""
    table = "! freq NFmin_dB magGopt angGopt Rn\n"
    for row in rows.tolist():
        table += " ".join(map(repr, row)) + "\n"
    if version == 1:
        return text + table
    text = text.replace("\n[Reference]", f"\n[Number of Noise Frequencies] {len(rows)}\n[Reference]")
    return text.removesuffix("[End]\n") + f"[Noise Data]\n{table}[End]\n"


def _renormalized_s(network: skrf.Network, new_z0: Floats) -> Complexes:
    """Refer the S-parameters to other real impedances, without the impedance matrix that a series part does not have.

    S' = K (S - G) (I - G S)^-1 K^-1, with the diagonal matrices G = (new - old) / (new + old) and
    K = (new + old) / sqrt(new old).
    """
    old_z0 = network.z0[0].real
    gamma = np.diag((new_z0 - old_z0) / (new_z0 + old_z0))
    scale = (new_z0 + old_z0) / np.sqrt(new_z0 * old_z0)
    unscaled = (network.s - gamma) @ np.linalg.inv(np.eye(len(new_z0)) - gamma @ network.s)
    return np.asarray(unscaled * scale[:, None] / scale)
