"""The amplifier cases, timed warm and checked by cascading scikit-rf's own elements.

python benchmarks/amplifiers.py
"""

import numpy as np
import skrf
from timing import DATA, run_sections, timed

import srft

CASES = [
    ("bfu520.s2p", 1, (0.9e9, 1.9e9), 3, {"gain_db": 14, "max_nf_db": 1.3}),
    ("fet_k.s2p", 2, (18e9, 21e9), 3, {}),
    ("fet_k.s2p", 4, (18e9, 21e9), 2, {}),
]


def skrf_chain(amplifier, device):
    medium = skrf.media.DefinedGammaZ0(device.frequency, z0=50)
    makers = {"L": (medium.inductor, medium.shunt_inductor), "C": (medium.capacitor, medium.shunt_capacitor)}
    chain = []
    for ladder in amplifier.ladders:
        chain += [*(makers[part.kind][part.connection == "shunt"](part.value) for part in ladder), device]
    return chain[:-1]


def cases():
    for name, count, (low, high), elements, goals in CASES:
        device = srft.read_network(DATA / name)
        seconds, amplifier = timed(lambda: srft.amplifier([device] * count, (low, high), elements, **goals), 3)  # noqa: B023
        chain = skrf_chain(amplifier, device)
        whole, inside = skrf.network.cascade_list(chain), (device.f >= low) & (device.f <= high)
        gain, places = whole.s21.s_db.ravel()[inside], [k for k, link in enumerate(chain) if link is device]
        inward = max(skrf.network.cascade_list(chain[k:]).s11.s_mag.max() for k in places)
        outward = max(skrf.network.cascade_list(chain[: k + 1]).s22.s_mag.max() for k in places)
        noise = f", noise figure {10 * np.log10(whole.nf(50)[inside].max()):.3f} dB" if device.noisy else ""
        yield (
            f"{count} x {name}: gain {gain.min():.3f} to {gain.max():.3f} dB (reported {amplifier.worst_gain_db:.3f})"
            f"{noise}, reflections {inward:.3f} and {outward:.3f}, {seconds:.1f} s"
        )


if __name__ == "__main__":
    run_sections(cases)
