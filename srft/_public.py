"""The public names whose modules take a second to load, since they need NumPy, Numba and scikit-rf.

`srft/__init__.py` imports this module only when one of them is first used. A new public name goes into the `__all__`
of both.
"""

from srft.analysis._amplifier import Goal
from srft.analysis._limit import Limit
from srft.analysis._spread import Spread
from srft.analysis._stability import Stability
from srft.circuit._ladder import Ladder
from srft.circuit._microstrip import Substrate
from srft.circuit._synthesis import synthesize
from srft.circuit.elements._line import Line
from srft.circuit.elements._lumped import Lumped
from srft.circuit.elements._resonator import Resonator
from srft.circuit.elements._transformer import Transformer
from srft.io._library import read_parts
from srft.io._read import read_network
from srft.jobs._amplifier import amplifier
from srft.jobs._analyze import analyze
from srft.jobs._limit import limit
from srft.jobs._load_pull import load_pull
from srft.jobs._match import Problem, match
from srft.jobs._multiport import multiport
from srft.jobs._optimize_h import optimize_h
from srft.jobs._read_design import read_design
from srft.jobs._retune import retune
from srft.jobs._tunable import tunable
from srft.jobs.results._amplifier import Amplifier
from srft.jobs.results._antenna import AntennaDesign
from srft.jobs.results._design import Design
from srft.polynomial._factor import hurwitz_factor
from srft.polynomial._two_variable import hurwitz_factor_2d
from srft.request._bands import Band, StopBand
from srft.request.options._tolerance import Tolerance
from srft.scattering._belevitch import Belevitch
from srft.scattering._zeros import TransmissionZeros

__all__ = [
    "Amplifier",
    "AntennaDesign",
    "Band",
    "Belevitch",
    "Design",
    "Goal",
    "Ladder",
    "Limit",
    "Line",
    "Lumped",
    "Problem",
    "Resonator",
    "Spread",
    "Stability",
    "StopBand",
    "Substrate",
    "Tolerance",
    "Transformer",
    "TransmissionZeros",
    "amplifier",
    "analyze",
    "hurwitz_factor",
    "hurwitz_factor_2d",
    "limit",
    "load_pull",
    "match",
    "multiport",
    "optimize_h",
    "read_design",
    "read_network",
    "read_parts",
    "retune",
    "synthesize",
    "tunable",
]
