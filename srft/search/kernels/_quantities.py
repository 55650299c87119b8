"""The numbers of the quantities that a model of a circuit gives.

A model writes its values quantity by quantity, each at all its points: `values[quantity * point_count + point]`.
"""

LOSS = 0  # the transducer gain in dB, negated
INPUT_REFLECTION = 1  # |Γ|² against the source
OUTPUT_REFLECTION = 2  # |Γ|² against the load
INPUT_PHASE = 3  # by how many radians the reflection that the source sees is off its target
OUTPUT_PHASE = 4  # likewise for the load
NOISE_FIGURE = 5  # in dB
WHOLE_MARGIN = 6  # the stability margin of the whole chain; see below
FIRST_DEVICE_QUANTITY = 7  # the devices' quantities start here; see `of_device`

# An antenna has the first two of those. From here on it has the coupling to each of its ports, in dB.
FIRST_COUPLING = INPUT_REFLECTION + 1

# Each device has these quantities.
AT_INPUT = 0  # |Γ|² at its input
AT_OUTPUT = 1  # |Γ|² at its output
STAGE_MARGIN = 2  # the stability margin of its stage, which is the device with the networks on both sides of it
QUANTITIES_PER_DEVICE = 3  # how many they are

# The stability factor is mu = N / (P + Q), with N = 1 - |S11|², P = |S22 - S11* det S| and Q = |S12 S21|.
# The margin over a least mu m is asinh((N - m (P + Q)) / (Q + LEAST_FEEDBACK P)), which is about K - 1.
# Mu itself would not do: behind a DC block it is nearly 1 at low frequencies, stable or not.
LEAST_FEEDBACK = 1e-7  # keeps the margin of a unilateral device finite
LARGEST_MARGIN_RATIO = 1e20  # bounds the argument of that asinh where P vanishes too, as for S12 = S22 = 0


def of_device(device: int, quantity: int) -> int:
    """Return the number of `AT_INPUT`, `AT_OUTPUT` or `STAGE_MARGIN` of a device, counted from 0 at the source."""
    return FIRST_DEVICE_QUANTITY + QUANTITIES_PER_DEVICE * device + quantity
