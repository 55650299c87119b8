"""All that the user asked for, as one value.

A result carries its request, and so does its design file. Whatever is made from a result starts from that request, and
replaces only what it is given.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any, Self

from srft.circuit.parts._packages import Package
from srft.io._library import Library
from srft.request._antenna import AntennaSetting
from srft.request._antenna_reading import options_by_port
from srft.request._embedding import Embedding, options_by_network, read_embeddings
from srft.request._measurements import LearnedBoard, Measurement
from srft.request._setting import Drive, Setting
from srft.request._specification import Specification
from srft.request._stages import Stages
from srft.request._switches import Switching
from srft.request.options._options import DECLARATIONS, is_given
from srft.request.options._portable import portable
from srft.request.options._readers import read_library, read_package
from srft.request.options._reading import unchecked_rules
from srft.request.options._rules import Rules
from srft.request.options._tolerance import Tolerance, as_tolerance

OPTIONS_WITH_DATA = frozenset({"parts", "efficiency", "tolerance"})
"""The options that a request keeps as the data that were read, and not as text, so that it depends on no file."""

VSWR_CEILINGS = ("max_vswr", "min_return_loss_db")  # two ways to state one limit


@dataclass(frozen=True, kw_only=True)
class Request(ABC):
    """What every kind of design is asked. Each subclass adds the data and the goals of its kind.

    `options` holds the keywords as plain values, and `Rules` are what is read from them for one network.
    """

    options: Mapping[str, Any] = field(default_factory=dict, compare=False)  # by keyword, as the user wrote them
    elements: int | None = field(default=None, compare=False)  # the most parts in a network; None without a search
    tolerance: Tolerance | None = None
    library: Library | None = field(default=None, compare=False)

    @property
    @abstractmethod
    def ends(self) -> Setting | AntennaSetting:
        """The data that the circuit works between, with the bands and the limits on its figures."""

    @abstractmethod
    def with_ends(self, ends: Any) -> Self:
        """Return the same request for other ends, which are of the same class as its own."""

    @property
    @abstractmethod
    def network_rules(self) -> list[Rules]:
        """The rules for each of the circuit's networks, in the order in which they stand in its ladder."""

    @property
    def package(self) -> Package | None:
        """The package whose typical parts are used, with the inductors that were asked for."""
        return _package_in(self.options)

    @property
    def keywords(self) -> dict[str, Any]:
        """The options that say what a network may be made of, as `Rules` reads them."""
        declared = {name: value for name, value in self.options.items() if name in DECLARATIONS}
        return declared | {"parts": self.library, "tolerance": self.tolerance}

    @cached_property
    def rules(self) -> Rules:
        """The rules that all the networks share, and so without a topology."""
        return unchecked_rules(self.keywords | {"topology": None})

    def with_options(self, keywords: Mapping[str, Any]) -> Self:
        """Return the request with these options in place of its own. One that is None or empty changes nothing."""
        given = {name: value for name, value in keywords.items() if is_given(value)}
        options = dict(self.options)
        if given.keys() & VSWR_CEILINGS:  # a new ceiling replaces the old, in whichever way that was stated
            for name in VSWR_CEILINGS:
                options.pop(name, None)
        for name in given:
            if name not in OPTIONS_WITH_DATA:
                options[name] = portable(given[name])

        library = read_library(given["parts"]) if "parts" in given else self.library
        request = replace(self, options=options, library=library, tolerance=self._tolerance_under(given, options))
        if library:
            request = request.with_input_files(library.files)
        drive = Drive.asked_by(request.rules)
        if drive is None:
            return request
        return request.with_ends(replace(request.ends, drive=drive))

    def without_options(self, *names: str) -> Self:
        """Return the request without those options."""
        return replace(self, options={name: value for name, value in self.options.items() if name not in names})

    def with_input_files(self, files: tuple[Path, ...]) -> Self:
        """Return the request with further inputs, which no output may overwrite."""
        known = set(self.ends.files)
        new_files = tuple(path for path in files if path not in known)
        if not new_files:
            return self
        return self.with_ends(replace(self.ends, files=self.ends.files + new_files))

    def _tolerance_under(self, given: Mapping[str, Any], options: Mapping[str, Any]) -> Tolerance | None:
        """Choose the tolerance. One that only came with the old package gives way to that of a new package.

        `given` holds the new options alone, and `options` all of them.
        """
        if "tolerance" in given:
            return as_tolerance(given["tolerance"])
        new_package = _package_in(options)
        if new_package is None or not given.keys() & {"package", "inductors"}:
            return self.tolerance
        new_limits = new_package.tolerance
        if self.tolerance is None:
            return Tolerance(new_limits)
        if self.package and self.tolerance.limits == self.package.tolerance:
            return replace(self.tolerance, limits=new_limits)
        return self.tolerance


def _package_in(options: Mapping[str, Any]) -> Package | None:
    if "package" not in options:
        return None
    return read_package(options["package"], options.get("inductors"))


@dataclass(frozen=True)
class MatchRequest(Request):
    """A request for one ladder between a source and a load. A retuning adds what is known of the board."""

    setting: Setting
    measurements: tuple[Measurement, ...] = ()  # the oldest first
    learned: LearnedBoard | None = None

    @property
    def ends(self) -> Setting:
        return self.setting

    def with_ends(self, ends: Setting) -> Self:
        return replace(self, setting=ends)

    @cached_property
    def rules(self) -> Rules:
        return self._on_learned_board(unchecked_rules(self.keywords | {"topology": None}))

    @cached_property
    def network_rules(self) -> list[Rules]:
        rules = self._on_learned_board(unchecked_rules(self.keywords))
        if rules.bias:
            rules = replace(rules, fed_ends=self.setting.transistor_ends(rules.bias_side))
        return [rules]

    def _on_learned_board(self, rules: Rules) -> Rules:
        if self.learned is None:
            return rules
        return replace(rules, measured_board=self.learned.board, parasitics=self.learned.parasitics)


@dataclass(frozen=True)
class AmplifierRequest(Request):
    """A request for the networks before, between and after an amplifier's devices."""

    stages: Stages
    specification: Specification

    @property
    def ends(self) -> Setting:
        return self.stages.ends

    def with_ends(self, ends: Setting) -> Self:
        return replace(self, stages=replace(self.stages, ends=ends))

    @cached_property
    def network_rules(self) -> list[Rules]:
        device_count = len(self.stages.devices)
        network_rules = []
        for position, keywords in enumerate(options_by_network(device_count, self.keywords)):
            rules = unchecked_rules(keywords)
            if rules.bias:
                follows_device = position > 0
                precedes_device = position < device_count
                rules = replace(rules, fed_ends=(follows_device, precedes_device))
            network_rules.append(rules)
        return network_rules

    @cached_property
    def embeddings(self) -> list[Embedding]:
        """The degeneration and the feedback that were asked for around each device."""
        return read_embeddings(
            len(self.stages.devices),
            degeneration=self.options.get("degeneration"),
            feedback=self.options.get("feedback"),
            current=self.options.get("bias_current"),
        )


@dataclass(frozen=True)
class AntennaRequest(Request):
    """A request for the ladders at the ports of a coupled or switched antenna."""

    setting: AntennaSetting

    @property
    def ends(self) -> AntennaSetting:
        return self.setting

    def with_ends(self, ends: AntennaSetting) -> Self:
        return replace(self, setting=ends)

    @cached_property
    def network_rules(self) -> list[Rules]:
        return [unchecked_rules(keywords) for keywords in options_by_port(self.setting.ends, self.keywords)]

    @cached_property
    def switching(self) -> Switching:
        """The switch or the tunable capacitor that was asked for."""
        return Switching.read(
            count=self.options.get("switched"),
            switch=self.options.get("switch"),
            capacitor=self.options.get("tunable_capacitor"),
        )
