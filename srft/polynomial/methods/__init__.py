"""The methods other than the default that solve g(p) g(-p) = G(p²), loaded when one is asked for.

Each takes G and a random generator. G ascends in p², is positive on the imaginary axis, has degree 1 or more, and is
scaled so that its end coefficients are near 1. Each returns its best g, ascending in p, and the iterations spent.
Whether that g is good enough is for `_run` to say.
"""
