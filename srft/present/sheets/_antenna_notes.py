"""What an engineer should be told of the design for an antenna with several ports or states."""

from srft.analysis._antenna import BandFigures, MatchedAntenna
from srft.analysis._as_built import as_built
from srft.analysis._other_boards import with_estimates_off
from srft.circuit._units import engineering, span_text
from srft.circuit.elements._switched import Switch, Switched
from srft.present.sentences._as_built import as_built_text, harm_verdict
from srft.present.sentences._board import board_notes
from srft.present.sentences._cost import MUCH_WORSE_DB, limit_names, worse_than_bare_text
from srft.present.sentences._real_parts import overstress_clauses
from srft.present.sheets._antenna_charts import feed_name


def antenna_notes(antenna: MatchedAntenna) -> list[str]:
    """List the notes on what the figures assume, on the design as built and its board, and on a band that lost."""
    notes = _switch_notes(antenna)
    if antenna.setting.has_efficiency and len(antenna.setting.ends) > 1:
        notes.append("Each feed's radiation efficiency is taken to stay as it was given, whatever the other ports see.")
    built = as_built(antenna)
    if built:
        harm = harm_verdict(built, antenna.worst_gain_db, antenna.unmatched.worst_gain_db)
        notes.append(as_built_text(built, antenna.worst_gain_db, harm))
    notes += board_notes(antenna, with_estimates_off(antenna))
    return notes + _worse_than_bare_notes(antenna)


def antenna_shortfalls(antenna: MatchedAntenna) -> list[str]:
    """List, as clauses, the limits on VSWR, isolation, rejection and stress that are not met."""
    clauses = []
    for band, figures in antenna.unmet_vswrs:
        feed = feed_of_band(antenna, figures)
        clauses.append(
            f"the VSWR of {feed} in {band} reaches {figures.worst_vswr:.3f} against the {band.max_vswr:.4g} allowed"
        )
    least_db = antenna.setting.min_isolation_db
    for (port, other_port), reached_db in antenna.unmet_isolations.items():
        clauses.append(
            f"ports {port} and {other_port} are isolated by {reached_db:.2f} dB of the {least_db:g} dB asked"
        )
    for stop, reached_db in antenna.unmet_stop_bands:
        clauses.append(f"the stop band {stop} gets {reached_db:.2f} dB of the {stop.rejection_db:g} dB asked")
    return clauses + overstress_clauses(antenna)


def feed_of_band(antenna: MatchedAntenna, figures: BandFigures) -> str:
    """Name the feed and the state that a band's figures belong to."""
    return feed_name(antenna, figures.port - 1, figures.state - 1)  # the figures count from 1


def _switch_notes(antenna: MatchedAntenna) -> list[str]:
    """Say how the switches are modelled. A tunable capacitor has none."""
    switches = [element.switch for element in antenna.elements if isinstance(element, Switched) and element.switch]
    if not switches:
        return []
    ideal_switch = Switch()
    if ideal_switch in switches:
        return ["The switches are ideal. Real ones change the best values: give switch='1.5ohm,0.15pF'."]
    switch = switches[0]  # one option describes them all
    return [
        f"Each state's part has a throw of its own, with {engineering(switch.on_resistance, 'Ω')} on "
        f"and {engineering(switch.off_capacitance, 'F')} off."
    ]


def _worse_than_bare_notes(antenna: MatchedAntenna) -> list[str]:
    """Name the band that loses the most against the bare antenna.

    A good band often gives something up for a poor one. That is worth a note only where a limit may be the cause, or
    where the worst band has not gained either.
    """
    bare = antenna.unmatched
    limits = limit_names(antenna.setting)
    if antenna.setting.min_isolation_db is not None:
        limits.insert(0, "the isolation")
    if not limits and antenna.worst_gain_db > bare.worst_gain_db - MUCH_WORSE_DB:
        return []

    def improvement_db(before_and_after: tuple[BandFigures, BandFigures]) -> float:
        before, after = before_and_after
        return after.worst_gain_db - before.worst_gain_db

    before, after = min(zip(bare.band_figures, antenna.band_figures, strict=True), key=improvement_db)
    if after.worst_gain_db > before.worst_gain_db - MUCH_WORSE_DB:
        return []
    figure = f"The efficiency of {feed_of_band(antenna, after)} in {span_text(after.low, after.high)}"
    return [worse_than_bare_text(figure, after.worst_gain_db, before.worst_gain_db, limits)]
