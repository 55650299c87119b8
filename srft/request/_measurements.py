"""What has been measured on one board, round by round, and what has been learned of the board from that."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from srft.circuit._ladder import Ladder
from srft.circuit._launch import Launch
from srft.circuit._termination import Termination
from srft.circuit.parts._board import Board
from srft.circuit.parts._parasitics import ParasiticFactors


@dataclass(frozen=True)
class Measurement:
    """One round at the bench: what was soldered, and what the analyser saw through it."""

    soldered: Ladder  # with the parts' models as they were before anything was learned
    reflections: tuple[Termination, ...]  # one for each state of the load, with any fixture taken off
    promised: Termination | None = None  # what srft had predicted for the first state, if it chose those parts


@dataclass(frozen=True)
class LearnedBoard:
    """The board that explains several measurements best."""

    launch: Launch
    board: Board
    parasitics: ParasiticFactors
    assumed_board: Board  # what the fit started from
    misfit: float = 0.0  # the RMS difference in S11 that is left between it and the measurements

    # By the name of a field of the first three: its standard deviation after the fit, and before it.
    deviations: Mapping[str, tuple[float, float]] = field(default_factory=dict, compare=False)
