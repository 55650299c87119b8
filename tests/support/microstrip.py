"""A substrate, and a design in microstrip that has every kind of shape."""

from functools import cache

import srft

BOARD = "er=3.66,h=0.508mm,tand=0.004"
LINES = {"technology": "lines", "substrate": BOARD}


@cache
def with_everything():
    """Steps, a cross, vias, and parts in series and in shunt."""
    places = "shunt C 0.5pF, line 50ohm 4mm, series C 3pF, line 30-90ohm, open stub, shorted stub 25ohm 9mm"
    return srft.match("20-30j", "3-4GHz", topology=places, substrate=BOARD, package="0402", robust=False)
