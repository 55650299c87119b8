"""The factorization methods other than the default, loaded when one is asked for.

Each takes a G that is positive on the imaginary axis, of degree 1 or more and scaled so that its
end coefficients are near 1, and a random generator. It returns its best g and the iterations
spent. Whether that g is good enough is for `_run` to say.
"""
