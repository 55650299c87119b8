"""Writing vendors' models of parts as files."""

import numpy as np

SWEEP = np.geomspace(1e6, 6e9, 120)
P = 2j * np.pi * SWEEP


def rows(impedance):
    """The Touchstone rows of a series impedance."""
    s11 = impedance / (impedance + 100)
    columns = [SWEEP, *(part for s in (s11, 1 - s11, 1 - s11, s11) for part in (s.real, s.imag))]
    return "".join(" ".join(f"{number:.10g}" for number in row) + "\n" for row in zip(*columns, strict=True))


def write(folder, name, impedance, comment=""):
    (folder / f"{name}.s2p").write_text(f"! {comment}\n# Hz S RI R 50\n{rows(impedance)}", encoding="utf-8")


def coil(inductance):
    return 1 / (1 / (P * inductance + 0.1 + 1e8 * inductance * np.sqrt(SWEEP / 1e9)) + P * 5e-14)
