"""Whether an amplifier can oscillate: as it is, between other ends, and with its parts at their limits."""

from collections.abc import Callable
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
from srft.request._stages import Stages, all_over
from srft.request.options._tolerance import Tolerance, shares_of, shares_with_board

_MOST_CORNERS = 256


@dataclass(frozen=True)
class Stability:
    """The least K and mu of a two-port alone, and the largest reflections at its ports in the amplifier."""

    name: str
    k: float
    mu: float
    input_reflection: float
    output_reflection: float


@dataclass(frozen=True)
class StabilityAnalysis:
    """Wherever all the data reach, with the supplies open and shorted. The parts must be known there."""

    chain: Ladder
    stages: Stages
    tolerance: Tolerance

    @cached_property
    def of_devices(self) -> tuple[Stability, ...]:
        """K and mu are those of the bare devices."""

        def peak(device: int, port: int) -> float:
            return self._peak(lambda response: np.abs(response.device_reflection(device, port)))

        each = ((k, own.name, own.at(all_over(own))) for k, own in enumerate(self.stages.devices))
        return tuple(
            Stability(name, float(rollett_k(s).min()), float(mu(s).min()), peak(k, 0), peak(k, 1))
            for k, name, s in each
        )

    @cached_property
    def of_whole(self) -> Stability:
        frequency, modes = self.stages.everywhere, range(mode_count(self.chain))
        k = min(rollett_k(block_of(in_mode(self.chain, mode), frequency).scattering()).min() for mode in modes)
        response = self._response(frequency)
        reflections = (float(abs(own).max()) for own in (response.input_reflection, response.output_reflection))
        return Stability("the whole", float(k), -self._peak(lambda own: -own.mu()), *reflections)

    @cached_property
    def stage_mus(self) -> tuple[float, ...]:
        return tuple(-self._peak(lambda own, k=k: -own.mu(k)) for k in range(len(self.stages.devices)))  # type: ignore[misc]

    @property
    def is_stable(self) -> bool:
        return all(max(own.input_reflection, own.output_reflection) < 1 for own in self.of_devices)

    @cached_property
    def corner_reflections(self) -> tuple[float, ...]:
        return tuple(self._corner_peak(partial(_larger_reflection, k)) for k in range(len(self.stages.devices)))

    @cached_property
    def corner_mu(self) -> float:
        def shortfall(response: Response) -> Floats:
            above, below, feedback = response.terms_of_mu(None)
            return np.arcsinh(
                (below + feedback - above) / (feedback + NEARLY_ZERO)
            )  # mu hides what is near at low frequencies

        return -max(self._corner_peak(lambda own: -own.mu(), guide) for guide in (None, shortfall))

    @property
    def is_stable_at_corners(self) -> bool:
        """A circuit that is stable cannot start to oscillate while the whole keeps a mu over 1."""
        return self.is_stable and (
            max(self.corner_reflections) < 1 or self.is_stable_by_its_resistors or self.corner_mu > 1
        )

    @cached_property
    def is_stable_by_its_resistors(self) -> bool:
        """Whether each bare device with the resistors at its ports is unconditionally stable at all their corners.

        No passive network can then make it oscillate, even if a reflection between the two exceeds 1.
        """
        devices, ladders = devices_and_networks(self.chain)
        points = self.stages.ends_at(self.stages.everywhere)
        for (before, after), device in zip(pairwise(ladders), devices, strict=True):
            ahead, behind = (list(takewhile(lambda one: one.kind == "R", own)) for own in (before[::-1], after))
            shares = shares_of(self.tolerance, parts_of(loaded := [*ahead[::-1], device, *behind]))
            factors = 1 + shares * corner_signs(len(shares), _MOST_CORNERS)
            if device.members or Response.of(loaded, points, factors).mu().min() <= 1:
                return False
        return True

    def curves(self) -> tuple[list[Floats], Floats]:
        """At `Stages.everywhere`: each device's larger port reflection, and the mu of the whole."""
        response = self._response(self.stages.everywhere)
        larger = [self._worst_mode(_larger_reflection(k, response)) for k in range(len(self.stages.devices))]
        return larger, -self._worst_mode(-response.mu())

    def holds(self, factors: Floats, least_mu: float | None) -> NDArray[np.bool_]:
        """For each row of factors."""
        response, devices = self._response(self._at_risk(least_mu), factors), range(len(self.stages.devices))
        holds = np.all([_larger_reflection(k, response).max(axis=-1) < 1 for k in devices], axis=0)
        least = response.mu().min(axis=-1)
        holds |= self.is_stable_by_its_resistors or (self.is_stable and least > 1)
        return np.broadcast_to(holds & (least_mu is None or least >= least_mu), len(factors))

    def _at_risk(self, least_mu: float | None) -> Floats:
        """The frequencies at which the parts could stray far enough, with a wide allowance for curvature."""
        everywhere, (reflection, mu) = self.stages.everywhere, self._extremes
        return np.union1d(
            everywhere[(reflection >= 1) | (mu < (least_mu or float(reflection.max() >= 1)))], everywhere[:1]
        )

    @cached_property
    def _extremes(self) -> tuple[Floats, Floats]:
        shares = shares_with_board(self.tolerance, parts_of(self.chain))
        response = self._response(
            self.stages.everywhere, 1 + np.vstack([0 * shares, np.diag(shares), -np.diag(shares)])
        )

        def reach(curves: Floats) -> Floats:
            nominal, *each = np.atleast_2d(curves)
            return self._worst_mode(nominal + sum(abs(own - nominal) for own in each))

        reflections = [reach(_larger_reflection(k, response)) for k in range(len(self.stages.devices))]
        return np.max(reflections, axis=0), -reach(-response.mu())

    def _response(self, frequency: Floats, factors: Floats | None = None) -> Response:
        return Response.of(self.chain, self.stages.ends_at(frequency).in_modes(mode_count(self.chain)), factors)

    def _worst_mode(self, values: Floats) -> Floats:
        return np.asarray(values.reshape(mode_count(self.chain), -1).max(axis=0))

    def _peak(self, figure: Callable[[Response], Floats], factors: Floats | None = None) -> float:
        return highest(lambda f: self._worst_mode(figure(self._response(f, factors))), self.stages.everywhere)

    def _corner_peak(
        self, figure: Callable[[Response], Floats], guide: Callable[[Response], Floats] | None = None
    ) -> float:
        """At the corner where the figure, or else the guide, is highest."""
        shares, everywhere = shares_with_board(self.tolerance, parts_of(self.chain)), self.stages.everywhere

        def curves(signs: Floats) -> Floats:
            chunks = in_chunks(1 + shares * signs, len(everywhere))
            return np.vstack([(guide or figure)(self._response(everywhere, rows)) for rows in chunks])

        corners = likely_worst_corners(curves, len(shares), _MOST_CORNERS if len(shares) <= 8 else _MOST_CORNERS // 8)
        return self._peak(figure, 1 + shares * corners[[curves(corners).max(axis=1).argmax()]])


def _larger_reflection(device: int, response: Response) -> Floats:
    return np.asarray(np.maximum(*(abs(response.device_reflection(device, port)) for port in (0, 1))))
