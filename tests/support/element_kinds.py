"""A request for each kind of element."""

import numpy as np

from tests.support.paths import GATE

FREQUENCY = np.linspace(0.053e9, 5.1e9, 37)
BOARD = "er=3.66,h=0.508mm,tand=0.004"
HARMONIC = {"load": GATE, "band": (1.8e9, 2.2e9), "stop_band": "3.6-4.4GHz:35dB"}
KINDS = {
    "notches": HARMONIC
    | {"elements": 6, "notch": "auto", "stop_band": "2.6-2.9GHz:35dB", "inductor_q": 90, "pad": "0.03pF"},
    "a given notch": HARMONIC | {"elements": 6, "notch": "4GHz", "capacitor_esr": 0.05},
    "lines": HARMONIC | {"elements": 4, "technology": "lines", "stop_band": "3.9-4.1GHz:25dB"},
    "microstrip": HARMONIC | {"elements": 4, "technology": "lines", "substrate": BOARD},
    "mixed": {"load": 200 - 90j, "band": (1e9, 3e9), "elements": 4, "technology": "mixed", "inductor_q": "30@1GHz"},
}
