"""The tests of whether a figure misses its limit, each with a small allowance.

A miss that the printed figures cannot show, or of a few thousandths of a decibel, is none: no instrument would find it.
The searches still aim beyond every limit, and stability has no allowance.
"""

_LEVEL_DB = 0.005  # levels are printed with two decimals or more
_VSWR = 0.001
_MU = 0.0005
_STRESS = 0.001  # as a share of the limit; a miss is printed with four digits
_PHASE_DEGREES = 0.05
_REFLECTION = 0.0005


def is_level_over(reached_db: float, most_db: float) -> bool:
    return reached_db > most_db + _LEVEL_DB


def is_level_under(reached_db: float, least_db: float) -> bool:
    return reached_db < least_db - _LEVEL_DB


def is_vswr_over(reached: float, most: float) -> bool:
    """Tell whether a VSWR is too high. The limit may have been a return loss, so it has a level's allowance too."""
    allowed_reflection = (most - 1) / (most + 1) * 10 ** (_LEVEL_DB / 20)
    allowed_by_return_loss = (1 + allowed_reflection) / (1 - allowed_reflection) if allowed_reflection < 1 else most
    return reached > max(most + _VSWR, allowed_by_return_loss)


def is_mu_under(reached: float, least: float) -> bool:
    """Tell whether the stability factor mu is too low. Where 1 or more was asked for, anything under 1 misses."""
    return reached < least - _MU or reached < 1 <= least


def is_stress_over(reached: float, most: float) -> bool:
    """Tell whether the voltage on a part, or the current through it, is too high."""
    return reached > most * (1 + _STRESS)


def is_outside_region(degrees: float, reflection: float, most_degrees: float, least_reflection: float) -> bool:
    """Tell whether the reflection that a transistor sees at a harmonic is too far off in phase, or too small."""
    return degrees > most_degrees + _PHASE_DEGREES or reflection < least_reflection - _REFLECTION
