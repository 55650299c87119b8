"""The chip packages with multilayer inductors. docs/parts.md gives each figure's source, and says which are assumed."""

from dataclasses import replace

from srft.circuit.parts._packages import PACKAGES, Package, Shelf
from srft.circuit.parts._preferred import E24_THEN_E12

_TOLERANCE = "L=5%,2%,0.1pF,0.3nH"


def _with_multilayer_inductors(name: str, shelf: Shelf, *, q: float, capacitance: float, winding: float) -> Package:
    """Give a package multilayer inductors, which have `capacitance` across them and `winding` more for each 10 nH."""
    package = PACKAGES[name]
    losses = replace(package.losses, inductor_q=q, inductor_capacitance=capacitance, winding_capacitance=winding)
    return package._replace(construction="multilayer", inductors=shelf, tolerance=_TOLERANCE, losses=losses)


_MULTILAYER_PACKAGES = (
    _with_multilayer_inductors("0201", Shelf(E24_THEN_E12, 1e-9, 56e-9), q=22, capacitance=0.08e-12, winding=0.012e-12),
    _with_multilayer_inductors(
        "0402", Shelf(E24_THEN_E12, 1e-9, 220e-9), q=29, capacitance=0.13e-12, winding=0.019e-12
    ),
    _with_multilayer_inductors("0603", Shelf("E12", 1.2e-9, 330e-9), q=32, capacitance=0.18e-12, winding=0.026e-12),
    _with_multilayer_inductors("0805", Shelf("E12", 1.5e-9, 470e-9), q=35, capacitance=0.24e-12, winding=0.035e-12),
)


def packages_by_construction(name: str) -> dict[str, Package]:
    """Return a size of package with each construction of inductor that it has a model for."""
    packages = (*PACKAGES.values(), *_MULTILAYER_PACKAGES)
    return {package.construction: package for package in packages if package.name == name}
