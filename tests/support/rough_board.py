"""A board and inductors whose parasitics are all large, so that a kernel which leaves one out is far off."""

from srft.circuit.parts._board import Board
from srft.circuit.parts._losses import Losses

ROUGH_BOARD = Board(pad=0.2e-12, via=0.8e-9, link=0.6e-9, track=30e-12)
ROUGH_LOSSES = Losses(
    inductor_q=40,
    capacitor_esr=0.5,
    board=ROUGH_BOARD,
    inductor_capacitance=0.05e-12,
    capacitor_inductance=0.3e-9,
    winding_capacitance=0.3e-12,
    winding_exponent=0.6,
)
