"""Complex arithmetic for the kernels, without the square roots and the guards against overflow of the built-in."""

from srft._compiled import inner


@inner
def inverse(z: complex) -> complex:
    """Return 1 / z; or 1e30 for a z of zero, as occurs exactly on a lossless notch."""
    square = z.real * z.real + z.imag * z.imag + 1e-60
    return complex((z.real + 1e-30) / square, -z.imag / square)


@inner
def squared_magnitude(z: complex) -> float:
    return z.real * z.real + z.imag * z.imag
