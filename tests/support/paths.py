"""Where the sample data and the fixtures are."""

from pathlib import Path

ROOT = Path(__file__).parents[2]
FIXTURES = ROOT / "tests" / "fixtures"
DATA = ROOT / "data"
MONOPOLE, PATCH, GATE, FET = (DATA / name for name in ("monopole.s1p", "patch.s1p", "power_gate.s1p", "fet.s2p"))
PAIR = DATA / "monopole_pair.s2p"
CHIP, COIL, VERTICAL = (DATA / name for name in ("chip.s1p", "nfc_coil.s2p", "vertical.s1p"))
