"""Touchstone text, through scikit-rf's writer."""

from collections.abc import Iterable
from pathlib import Path

import skrf

from srft._errors import InputError
from srft.io._files import PathLike


def touchstone_text(network: skrf.Network, path: PathLike, comments: Iterable[str]) -> str:
    ending = f".s{network.nports}p"
    if Path(path).suffix.lower() != ending:
        raise InputError(f"Cannot write a {network.nports}-port as {path}: the name must end in {ending}.")
    network = network.copy()
    network.frequency.unit = "Hz"
    network.comments = "\n".join(f" {line}" for line in comments)
    return str(network.write_touchstone("network", return_string=True, skrf_comment=False))
