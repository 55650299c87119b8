"""The one door for files of network data."""

from pathlib import Path

import skrf

from srft._errors import InputError
from srft.io._files import PathLike
from srft.scattering._frequency import make_network


def read_network(path: PathLike) -> skrf.Network:
    """Read a Touchstone file."""
    try:
        data = skrf.io.Touchstone(Path(path))
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the name.") from None
    except (ValueError, IndexError, TypeError) as error:
        raise InputError(f"Cannot read {path} as Touchstone: {error}") from None
    if not len(data.f):
        raise InputError(f"{path} holds no data.")
    return make_network(data.f, data.s, data.z0, Path(path).stem)
