"""What an engineer should be told of a retuning's fit: what seems wrong, and how far its promise can be trusted."""

from collections.abc import Sequence

from srft.analysis.bench._faults import WrongPart
from srft.analysis.bench._learning import POOR_MISFIT, Learning
from srft.analysis.bench._promise import Outlook, kept_promise
from srft.circuit._units import UNITS, engineering
from srft.request._bands import Band

_BROKEN_PROMISE = 0.15  # in S11
_AS_GOOD_AS_OPEN, _AS_GOOD_AS_A_SHORT = 2000.0, 3.0  # ohms


def fault_warnings(learning: Learning) -> list[str]:
    """Name each likely fault of the measurements, or of what was said to be soldered."""
    warnings = []
    for index in learning.miscalibrated:
        outcome = "The next values rest on it" if index in learning.used else "It is left out"
        warnings.append(
            f"The phase of measurement {index + 1} rises with frequency, as that of no passive load does. The "
            f"calibration is probably bad, or a port extension too long. {outcome}; calibrate, and measure again."
        )
    if learning.wrong_part:
        warnings.append(_wrong_part_warning(learning.wrong_part, learning))
    if learning.unexplained_misfit is not None:
        used = "the last measurement alone" if len(learning.used) == 1 else _measurements(learning.used)
        warnings.append(
            f"No one board explains all the measurements: the best is off by {learning.unexplained_misfit:.2f} in S11, "
            "and no single wrong part accounts for that. The load, its surroundings or the calibration may have "
            f"changed between them. The next values rest on {used}."
        )
    if learning.fit and learning.fit.misfit > POOR_MISFIT:
        warnings.append(
            f"The best board leaves {learning.fit.misfit:.2f} in S11 unexplained, so the next values may be far off. "
            "Check the soldered values, and that nothing was moved or calibrated anew between the measurements."
        )
    return warnings


def trust_remarks(learning: Learning, bands: Sequence[Band], outlook: Outlook | None) -> list[str]:
    """Say how the last promise was kept, and what the next measurement may show."""
    remarks = []
    kept = kept_promise(learning.measurements[-1], bands)
    if kept and kept.error > _BROKEN_PROMISE:
        remarks.append(f"This measurement is off what was promised by up to {kept.error:.2f} in S11.")
    fit = learning.fit
    if fit and learning.is_as_assumed and fit.misfit <= POOR_MISFIT:
        remarks.append("The board that was assumed explains the measurements as well as any other, so it is kept.")
    for index in learning.typed_as_one_impedance if len(learning.measurements) > 1 else ():
        remarks.append(f"Measurement {index + 1} is one impedance for a whole band, so the board is not fitted to it.")
    if len(learning.measurements) > 1 and not learning.assumed.may_have_launch:
        remarks.append(
            "No launch is learned at a balanced source. If there is one, take it off with fixture (--fixture)."
        )
    if outlook and (fit is None or fit.misfit <= POOR_MISFIT):
        promise = (
            f"Expect a worst return loss of {outlook.least_return_loss_db:.1f} to {outlook.most_return_loss_db:.1f} dB "
            "on the boards that are still possible, before the tolerance of the new parts."
        )
        if fit is None and learning.assumed.may_have_launch:
            promise += (
                " That takes the analyser as calibrated at the first pad: one measurement cannot tell a connector or a "
                "track from the load, and with one there the result may be far off. Solder these values, measure, and "
                "retune this design, which then learns the board."
            )
        remarks.append(promise)
    return remarks


def _wrong_part_warning(wrong: WrongPart, learning: Learning) -> str:
    name = wrong.found.designator
    rounds = [learning.used[index] for index in wrong.rounds]
    ohms = abs(wrong.found.impedance([learning.assumed.top_frequency]).item())
    found = f"about {engineering(wrong.found.value, UNITS[wrong.found.kind], 2)}"
    if ohms > _AS_GOOD_AS_OPEN:
        found = "nothing, as with a dry joint"
    elif ohms < _AS_GOOD_AS_A_SHORT:
        found = "nearly a short"
    return (
        f"{name} seems to be a wrong part: in {_measurements(rounds)} it acts as {found}, where it was "
        f"given as {wrong.given.label}. It is taken as that; check it, and its joints."
    )


def _measurements(rounds: Sequence[int]) -> str:
    numbers = [str(index + 1) for index in rounds]
    if len(numbers) == 1:
        return f"measurement {numbers[0]}"
    return f"measurements {', '.join(numbers[:-1])} and {numbers[-1]}"
