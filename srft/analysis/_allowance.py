"""When a figure counts as missing its limit.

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
    """Judge a VSWR. The limit may have been given as a return loss, so it has the allowance of a level too."""
    reflection = (most - 1) / (most + 1) * 10 ** (_LEVEL_DB / 20)
    by_return_loss = (1 + reflection) / (1 - reflection) if reflection < 1 else most
    return reached > max(most + _VSWR, by_return_loss)


def is_mu_under(reached: float, least: float) -> bool:
    """Judge a mu. Where unconditional stability was asked for, anything under 1 misses."""
    return reached < least - _MU or reached < 1 <= least


def is_stress_over(reached: float, most: float) -> bool:
    """Judge a voltage or a current."""
    return reached > most * (1 + _STRESS)


def is_outside_region(degrees: float, reflection: float, most_degrees: float, least_reflection: float) -> bool:
    """Judge what a transistor sees at a harmonic."""
    return degrees > most_degrees + _PHASE_DEGREES or reflection < least_reflection - _REFLECTION
