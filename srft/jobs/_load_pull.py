"""Turn a load-pull or source-pull table into the source or the load of a match."""

from collections.abc import Mapping

import numpy as np
import skrf

from srft._errors import InputError
from srft.circuit._termination import scattering_at_50_ohm
from srft.io._files import PathLike
from srft.io._origin import Origin, origin_of, remember
from srft.io._quantities import parse_impedance, parse_quantity
from srft.io._read import read_network
from srft.jobs._signatures import short_signature
from srft.scattering._frequency import Z0, make_network


@short_signature
def load_pull(targets: PathLike | skrf.Network | Mapping[float | str, complex]) -> skrf.Network:
    """Make the one-port that stands for a transistor which wants to see the given impedances.

    Use it as the `source` of an output network, or as the load of an input network.

    Parameters
    ----------
    targets : path, skrf.Network or dict
        The impedances that the network must present, as a load-pull or source-pull table gives them. A dictionary
        leads from frequency to ohms.

    Returns
    -------
    skrf.Network
        The complex conjugate of the targets, since a network that matches Z* presents Z.

    Examples
    --------
    >>> import srft
    >>> srft.load_pull({"2GHz": 8 + 5j}).z.item()  # doctest: +NUMBER
    (8.00-5.00j)
    """
    if isinstance(targets, Mapping):
        network = _network_from_table(targets)
    elif isinstance(targets, skrf.Network):
        network = targets
    else:
        network = read_network(targets)

    frequency, s = scattering_at_50_ohm(network, "the targets")
    if s.shape[1] != 1:
        raise InputError(f"A table of targets has one impedance for each frequency, and this is a {s.shape[1]}-port.")
    conjugate = make_network(frequency, s.conj(), Z0, f"the conjugate of {network.name or 'the targets'}")
    # By this mark, `match` knows which end is the transistor, and that no output may overwrite the table's file.
    remember(conjugate, Origin(origin_of(network).path, is_device=True))
    return conjugate


def _network_from_table(targets: Mapping[float | str, complex]) -> skrf.Network:
    """Make a one-port of a dictionary from frequency to ohms."""
    ohms_by_hertz = {}
    for frequency, impedance in targets.items():
        hertz = parse_quantity(frequency, "Hz", "a target's frequency")
        ohms_by_hertz[hertz] = parse_impedance(str(impedance))
    if not ohms_by_hertz or not all(z is not None and z.real >= 0 for z in ohms_by_hertz.values()):
        raise InputError("Give each frequency an impedance whose resistance is not negative, like {'2GHz': 8+5j}.")

    frequencies = sorted(ohms_by_hertz)
    ohms = np.array([ohms_by_hertz[hertz] for hertz in frequencies], np.complex128)
    reflection = (ohms - Z0) / (ohms + Z0)
    return make_network(np.array(frequencies), reflection[:, None, None], Z0, "targets")
