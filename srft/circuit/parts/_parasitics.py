"""Parts whose losses and parasitics are larger or smaller than those of their typical models."""

from dataclasses import astuple, dataclass, replace

from srft._arrays import positive_number
from srft.circuit.elements._element import Part
from srft.circuit.elements._lumped import Lumped
from srft.circuit.parts._losses import Losses


@dataclass(frozen=True)
class ParasiticFactors:
    """The factors by which real parts differ from their models. A vendor's model is taken as it is."""

    inductor_loss: float = 1.0
    inductor_capacitance: float = 1.0
    capacitor_loss: float = 1.0
    capacitor_inductance: float = 1.0

    def __post_init__(self) -> None:
        for factor in vars(self).values():
            positive_number(factor, "A factor on a parasitic")

    @property
    def inverse(self) -> "ParasiticFactors":
        return ParasiticFactors(*(1 / factor for factor in astuple(self)))

    def on_part(self, part: Part) -> Part:
        """Scale the loss and the parasitic of one inductor or capacitor."""
        if type(part) is not Lumped or part.kind == "R":
            return part
        loss_factor = self.inductor_loss if part.kind == "L" else self.capacitor_loss
        return replace(
            part,
            q=part.q and part.q / loss_factor,
            resistance=part.resistance * loss_factor,
            parallel_capacitance=part.parallel_capacitance * self.inductor_capacitance,
            series_inductance=part.series_inductance * self.capacitor_inductance,
        )

    def on_losses(self, losses: Losses) -> Losses:
        """Scale the losses and the parasitics that all new parts are given."""
        return replace(
            losses,
            inductor_q=losses.inductor_q and losses.inductor_q / self.inductor_loss,
            inductor_capacitance=losses.inductor_capacitance * self.inductor_capacitance,
            winding_capacitance=losses.winding_capacitance * self.inductor_capacitance,
            capacitor_q=losses.capacitor_q and losses.capacitor_q / self.capacitor_loss,
            capacitor_esr=losses.capacitor_esr * self.capacitor_loss,
            capacitor_inductance=losses.capacitor_inductance * self.capacitor_inductance,
        )
