"""Stable factorization of polynomials, and tests of their stability. Nothing here knows of RF.

Coefficients ascend, from the constant term up. A polynomial is Hurwitz if all its zeros have negative real parts.
"""
