"""What the elements of one SPICE file share while it is being written."""

from dataclasses import dataclass, field

from srft._arrays import Floats

BLEED = 1e12  # ohms to ground, so that no node floats at DC
LOOP_BREAKER = 1e-9  # ohms for a short or under a lossless shunt inductor; a loop of shorts has no operating point


@dataclass
class SpiceDeck:
    """The frequencies of one SPICE file, and what its elements have asked to have in it."""

    name: str
    sweep: tuple[float, float]  # the lowest and the highest frequency of interest
    bands: Floats  # the frequencies among those at which an approximation has to be good
    grid: Floats  # the frequencies at which to tabulate what SPICE has no element for
    subcircuits: dict[str, list[str]] = field(default_factory=dict)  # the lines of each, by its name
    has_tables: bool = False

    def table(self, frequency: Floats, values: Floats) -> str:
        """Write values as a piecewise linear function of frequency, with a point on each line."""
        self.has_tables = True
        points = [f"{hertz:.12g},{value:.12g}" for hertz, value in _points_from_dc(frequency, values)]
        return "pwl(hertz,\n+ " + ",\n+ ".join(points) + ")"

    def short_table(self, values: Floats) -> str:
        """Write values on the deck's grid as such a function, in one line and with fewer digits."""
        self.has_tables = True
        points = [f"{hertz:.6g},{value:.6g}" for hertz, value in _points_from_dc(self.grid, values)]
        return "pwl(hertz," + ",".join(points).replace("e+0", "e") + ")"


def _points_from_dc(frequency: Floats, values: Floats) -> list[tuple[float, float]]:
    """Pair frequencies with values. The first value is held down to DC, since ngspice would extrapolate."""
    return [(0.0, values.item(0)), *zip(frequency.tolist(), values.tolist(), strict=True)]
