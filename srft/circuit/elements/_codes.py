"""The numbers by which the compiled kernels tell the search's variables apart.

A kernel cannot take Python objects. It gets a circuit as an array of variables, and beside it a *layout*: for each
variable, a code that says what it sizes, with flags that say where that stands. The order of the codes matters:
`search/kernels/_layout.py` tells them apart by their ranges.
"""

# A plain part's variable x scales its impedance in series, or its admittance in shunt: that is x p, or else x / p.
SERIES_L_CODE = 0  # x p
SERIES_C_CODE = 1  # x / p
SHUNT_C_CODE = 2  # x p
SHUNT_L_CODE = 3  # x / p
TRANSFORMER_CODE = 4

# An element with two variables has an even code for the first, and the next code for the second.
TANK_CODES = (6, 7)  # in series: an inductor, and the capacitor across it
TRAP_CODES = (8, 9)  # in shunt: a capacitor, and the inductor under it
LINE_CODES = (10, 11)  # impedance and length
OPEN_STUB_CODES = (12, 13)  # admittance and length
SHORTED_STUB_CODES = (14, 15)
FIRST_TANK_CODE = TANK_CODES[0]
FIRST_TRAP_CODE = TRAP_CODES[0]
FIRST_LINE_CODE = LINE_CODES[0]
FIRST_OPEN_STUB_CODE = OPEN_STUB_CODES[0]

# For each notch frequency that the user may give: a tank that stays tuned to it, and a trap. Each has one variable.
NOTCH_CODES = ((16, 17), (18, 19), (20, 21), (22, 23))
FIRST_NOTCH_CODE = NOTCH_CODES[0][0]

SERIES_R_CODE = 24
SHUNT_R_CODE = 25
PRINTED_CODE = 26  # an inductance to ground that is made of vias and track
FIRST_FIXED_CODE = 27  # see `fixed_code`

# The code fills the lowest ten bits, and the flags stand above it.
CODE_MASK = (1 << 10) - 1

# These say that a variable is not on the line from source to load.
ON_THE_SIDE = 1 << 10  # in a side ladder, which leads away from the line, as a bias feed does
STARTS_LADDER = 1 << 11  # in the first element of a side ladder
SUPPLIED = 1 << 12  # the side ladder ends at a supply; any other has its far end open
DEGENERATION = 1 << 13  # the side ladder starts at the common terminal of the next device, and not at the line
FEEDBACK = 1 << 14  # in the path from the input of the next device to its output

# A switched part has a variable for each state in turn.
SWITCHED = 1 << 15
TUNABLE = 1 << 16  # it is a tunable capacitor, and so has no switch

BEHIND_TRACK = 1 << 17  # a track of a footprint leads to the part from the source's side


def fixed_code(index: int) -> int:
    """Return the code of one of a problem's fixed two-ports: those, like a transistor, that have nothing to choose."""
    return FIRST_FIXED_CODE + index
