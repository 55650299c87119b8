"""Whether an amplifier can oscillate: as it is, between other terminations, and with its parts at their limits.

It is stable between its own source and load if the reflection at each port of each device stays under 1. It is stable
between any passive ones if, besides, Edwards and Sinsky's mu of the whole stays over 1.

At a corner every part is at one limit of its tolerance. The modes of a circuit with bias feeds are its supplies open
and its supplies shorted, and each figure is the worse of the two.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import pairwise, takewhile

import numpy as np
from numpy.typing import NDArray

from srft._arrays import Floats
from srft.analysis._corners import corner_signs, likely_worst_corners
from srft.analysis._peaks import highest
from srft.analysis._response import NEARLY_ZERO, Response
from srft.analysis._spread import in_chunks
from srft.circuit._device import block_of
from srft.circuit._ladder import Ladder, in_mode, mode_count, parts_of
from srft.circuit._netlist import devices_and_networks
from srft.circuit._two_port import mu, rollett_k
from srft.circuit.elements._element import Element
from srft.request._stages import Stages, device_grid
from srft.request.options._tolerance import Tolerance, shares_of, shares_with_board

_MOST_CORNERS = 256  # up to which all are tried
_LIKELY_CORNERS = 32  # that are tried where there are more

_Figure = Callable[[Response], Floats]  # a curve over frequency, on which higher is nearer to oscillation


@dataclass(frozen=True)
class Stability:
    """The stability figures of one device, or of a whole amplifier, at their worst over all the data's frequencies.

    Attributes
    ----------
    name : str
        The device's name, or "the whole".
    k : float
        The least Rollett factor K of the two-port alone.
    mu : float
        The least mu of the two-port alone. Over 1, no passive source or load can make it oscillate.
    input_reflection, output_reflection : float
        The largest size of the reflection at each of its ports, in the amplifier.

    Examples
    --------
    >>> stability = Stability("fet", k=0.6, mu=0.7, input_reflection=0.95, output_reflection=0.8)
    >>> stability.mu > 1  # is it unconditionally stable?
    False
    """

    name: str
    k: float
    mu: float
    input_reflection: float
    output_reflection: float


@dataclass(frozen=True)
class StabilityAnalysis:
    """The stability of an amplifier wherever all its data reach. Its parts must be known at all those frequencies."""

    chain: Ladder  # the networks' elements, with the devices among them
    stages: Stages
    tolerance: Tolerance

    @cached_property
    def of_devices(self) -> tuple[Stability, ...]:
        """The figures of each device. K and mu are those of the bare device."""
        figures = []
        for index, device in enumerate(self.stages.devices):
            s = device.at(device_grid(device))
            stability = Stability(
                name=device.name,
                k=float(rollett_k(s).min()),
                mu=float(mu(s).min()),
                input_reflection=self._peak(partial(_port_reflection, device=index, port=0)),
                output_reflection=self._peak(partial(_port_reflection, device=index, port=1)),
            )
            figures.append(stability)
        return tuple(figures)

    @cached_property
    def of_whole(self) -> Stability:
        """The figures of the whole amplifier."""
        frequency = self.stages.everywhere
        least_k_by_mode = []
        for mode in range(mode_count(self.chain)):
            s = block_of(in_mode(self.chain, mode), frequency).scattering()
            least_k_by_mode.append(rollett_k(s).min())
        response = self._response(frequency)
        return Stability(
            name="the whole",
            k=float(min(least_k_by_mode)),
            mu=-self._peak(_negated_mu),
            input_reflection=float(abs(response.input_reflection).max()),
            output_reflection=float(abs(response.output_reflection).max()),
        )

    @cached_property
    def stage_mus(self) -> tuple[float, ...]:
        """The least mu of each device with the networks on both sides of it."""
        return tuple(-self._peak(partial(_negated_mu, device=device)) for device in self._device_indices)

    @property
    def is_stable(self) -> bool:
        """Whether it is stable between its own source and load."""
        return all(max(device.input_reflection, device.output_reflection) < 1 for device in self.of_devices)

    @cached_property
    def corner_reflections(self) -> tuple[float, ...]:
        """The largest reflection at either port of each device, at the worst corner."""
        return tuple(self._corner_peak(partial(_larger_reflection, device=device)) for device in self._device_indices)

    @cached_property
    def corner_mu(self) -> float:
        """The least mu of the whole, at the worst corner."""
        by_mu = self._corner_peak(_negated_mu)
        by_shortfall = self._corner_peak(_negated_mu, guide=_mu_shortfall)
        return -max(by_mu, by_shortfall)

    @property
    def is_stable_at_corners(self) -> bool:
        """Whether it is stable between its own source and load at every corner.

        A circuit that is stable cannot start to oscillate while the whole keeps a mu over 1.
        """
        if not self.is_stable:
            return False
        return max(self.corner_reflections) < 1 or self.is_stable_by_its_resistors or self.corner_mu > 1

    @cached_property
    def is_stable_by_its_resistors(self) -> bool:
        """Whether each bare device with the resistors at its ports is unconditionally stable at all their corners.

        No passive network can then make it oscillate, even if a reflection between the two exceeds 1.
        """
        devices, networks = devices_and_networks(self.chain)
        points = self.stages.ends_at(self.stages.everywhere)
        for device, (input_network, output_network) in zip(devices, pairwise(networks), strict=True):
            if device.members:  # it has degeneration or feedback, and so is not bare
                return False
            input_resistors = _leading_resistors(input_network[::-1])[::-1]
            loaded_device = [*input_resistors, device, *_leading_resistors(output_network)]
            shares = shares_of(self.tolerance, parts_of(loaded_device))
            factors = 1 + shares * corner_signs(len(shares), _MOST_CORNERS)
            if Response.of(loaded_device, points, factors).mu().min() <= 1:
                return False
        return True

    def curves(self) -> tuple[list[Floats], Floats]:
        """Compute each device's larger port reflection, and the mu of the whole, at `stages.everywhere`."""
        response = self._response(self.stages.everywhere)
        reflections = [self._worst_mode(_larger_reflection(response, device)) for device in self._device_indices]
        return reflections, -self._worst_mode(_negated_mu(response))

    def stable_trials(self, factors: Floats, least_mu: float | None) -> NDArray[np.bool_]:
        """Tell for each row of factors on the parts' values whether the amplifier is stable and keeps `least_mu`."""
        response = self._response(self._frequencies_at_risk(least_mu), factors)
        reflections = [_larger_reflection(response, device).max(axis=-1) for device in self._device_indices]
        trial_mus = response.mu().min(axis=-1)

        passed = np.all(np.array(reflections) < 1, axis=0)
        if self.is_stable_by_its_resistors:
            passed |= True
        elif self.is_stable:
            passed |= trial_mus > 1  # see `is_stable_at_corners`
        if least_mu is not None:
            passed &= trial_mus >= least_mu
        return np.broadcast_to(passed, len(factors))

    def _frequencies_at_risk(self, least_mu: float | None) -> Floats:
        """Select the frequencies at which straying parts could take a reflection to 1, or mu under what is needed."""
        frequency = self.stages.everywhere
        highest_reflection, lowest_mu = self._bounds_within_tolerance
        if least_mu:
            needed_mu = least_mu
        elif highest_reflection.max() >= 1:
            needed_mu = 1.0  # only mu can then show that a trial is stable
        else:
            needed_mu = 0.0
        is_at_risk = (highest_reflection >= 1) | (lowest_mu < needed_mu)
        return np.union1d(frequency[is_at_risk], frequency[:1])  # never empty

    @cached_property
    def _bounds_within_tolerance(self) -> tuple[Floats, Floats]:
        """Generous estimates of the highest reflection at any device and of the lowest mu, at each frequency.

        The effects of each part alone are added for both of its limits, which is a wide allowance for curvature.
        """
        shares = self._shares
        single_changes = np.diag(shares)
        factors = 1 + np.vstack([np.zeros_like(shares), single_changes, -single_changes])
        response = self._response(self.stages.everywhere, factors)

        def upper_bound(curves: Floats) -> Floats:
            nominal, *changed = np.atleast_2d(curves)
            return self._worst_mode(nominal + sum(abs(curve - nominal) for curve in changed))

        reflections = [upper_bound(_larger_reflection(response, device)) for device in self._device_indices]
        return np.max(reflections, axis=0), -upper_bound(_negated_mu(response))

    @property
    def _device_indices(self) -> range:
        return range(len(self.stages.devices))

    @property
    def _shares(self) -> Floats:
        """The share by which each part may stray, followed by those of the board if it has a tolerance."""
        return shares_with_board(self.tolerance, parts_of(self.chain))

    def _response(self, frequency: Floats, factors: Floats | None = None) -> Response:
        """Evaluate the amplifier at these frequencies in each mode, one mode after another."""
        points = self.stages.ends_at(frequency).in_modes(mode_count(self.chain))
        return Response.of(self.chain, points, factors)

    def _worst_mode(self, values: Floats) -> Floats:
        """Reduce a figure of `_response` to its highest value among the modes at each frequency."""
        return np.asarray(values.reshape(mode_count(self.chain), -1).max(axis=0))

    def _peak(self, figure: _Figure, factors: Floats | None = None) -> float:
        """Find a figure's maximum over all frequencies and modes, for the nominal parts or for one row of factors."""

        def curve(frequency: Floats) -> Floats:
            return self._worst_mode(figure(self._response(frequency, factors)))

        return highest(curve, self.stages.everywhere)

    def _corner_peak(self, figure: _Figure, guide: _Figure | None = None) -> float:
        """Find a figure's maximum at the corner where `guide` is highest. By default the figure is its own guide."""
        guiding_figure = guide or figure
        shares = self._shares
        frequency = self.stages.everywhere

        def guide_curves(signs: Floats) -> Floats:
            chunks = in_chunks(1 + shares * signs, len(frequency))
            return np.vstack([guiding_figure(self._response(frequency, factors)) for factors in chunks])

        corner_count = _MOST_CORNERS if 2 ** len(shares) <= _MOST_CORNERS else _LIKELY_CORNERS
        corners = likely_worst_corners(guide_curves, len(shares), corner_count)
        worst = guide_curves(corners).max(axis=1).argmax()
        return self._peak(figure, 1 + shares * corners[[worst]])


def _port_reflection(response: Response, device: int, port: int) -> Floats:
    return np.abs(response.device_reflection(device, port))


def _larger_reflection(response: Response, device: int) -> Floats:
    return np.maximum(_port_reflection(response, device, 0), _port_reflection(response, device, 1))


def _negated_mu(response: Response, device: int | None = None) -> Floats:
    return -response.mu(device)


def _mu_shortfall(response: Response) -> Floats:
    """Measure how far mu is under 1, in units of the feedback |S12 S21|.

    At low frequencies mu is close to 1 whatever the margin, and so hides how near the amplifier is to oscillating.
    """
    numerator, output, feedback = response.terms_of_mu(None)
    return np.arcsinh((output + feedback - numerator) / (feedback + NEARLY_ZERO))


def _leading_resistors(elements: Iterable[Element]) -> list[Element]:
    return list(takewhile(lambda element: element.kind == "R", elements))
