"""Touchstone text, through scikit-rf's writer."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import skrf

from srft._arrays import one_of, positive_number
from srft._errors import InputError
from srft.io._files import PathLike
from srft.io._text import one_line
from srft.scattering._frequency import Z0


@dataclass(frozen=True)
class TouchstoneStyle:
    form: str = "RI"
    version: int | None = None  # 2 for a name that ends in .ts, otherwise 1
    z0: float | tuple[float, float] = Z0

    def __post_init__(self) -> None:
        one_of(str(self.form).upper(), "The Touchstone form", ("RI", "MA", "DB"))
        one_of(self.version, "The Touchstone version", (1, 2, None))
        for ohms in self.z0 if isinstance(self.z0, tuple | list) else [self.z0]:
            positive_number(ohms, "The reference impedance z0")

    def version_for(self, path: PathLike, ports: int) -> int:
        """Also checks that the name and the references suit the file."""
        ending = Path(path).suffix.lower()
        version = self.version or (2 if ending == ".ts" else 1)
        if ending != f".s{ports}p" and (ending, version) != (".ts", 2):
            raise InputError(
                f"Cannot write a {ports}-port as {path}: end the name in .s{ports}p, or .ts for version 2."
            )
        if np.size(self.z0) not in (1, ports) or (version == 1 and np.ptp(self.z0)):
            raise InputError("Give one reference impedance; Touchstone version 2 also takes one for each port.")
        return version

    def text(self, network: skrf.Network, path: PathLike, comments: Iterable[str]) -> str:
        version, network = self.version_for(path, network.nports), network.copy()
        if (network.z0 != self.z0).any():
            network.s = _rereferenced(network, np.broadcast_to(self.z0, network.nports))
            network.z0 = np.broadcast_to(self.z0, network.z0.shape)
        if self.form.upper() == "DB":  # other programs choke on -inf
            network.s = np.where(network.s == 0, 1e-20, network.s)
        network.frequency.unit = "Hz"
        if network.noisy:
            network.noise_freq.unit = "Hz"
        network.comments = "\n".join(f" {one_line(line)}" for line in comments)
        options = {"form": self.form.lower(), "version": f"{version}.0", "skrf_comment": False}
        return str(network.write_touchstone("network", return_string=True, **options))


def _rereferenced(network: skrf.Network, z0: np.ndarray) -> np.ndarray:
    """From one real reference to another, without the impedance matrix that a series part does not have."""
    old = network.z0[0].real
    shift, level = np.diag((z0 - old) / (z0 + old)), (z0 + old) / np.sqrt(z0 * old)
    moved = (network.s - shift) @ np.linalg.inv(np.eye(len(z0)) - shift @ network.s)
    return np.asarray(moved * level[:, None] / level)
