"""The classical methods behind srft: stability tests, matrix factorization, and one-port and n-port synthesis.

`import srft` does not load this module; use `from srft import theory`. The matrix methods need sympy, which is
loaded on their first use.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from srft.theory._companion import transform_roots
from srft.theory._one_port import synthesize_one_port
from srft.theory._positive_real import check_positive_real
from srft.theory._stability import half_degree_polynomials, is_aperiodic, is_hurwitz, is_schur

if TYPE_CHECKING:
    from srft.theory._gauss import gauss_factor
    from srft.theory._n_port import synthesize_n_port
    from srft.theory._spectral import spectral_factor

_NEEDING_SYMPY = {
    "gauss_factor": "srft.theory._gauss",
    "spectral_factor": "srft.theory._spectral",
    "synthesize_n_port": "srft.theory._n_port",
}

__all__ = [
    "check_positive_real",
    "gauss_factor",
    "half_degree_polynomials",
    "is_aperiodic",
    "is_hurwitz",
    "is_schur",
    "spectral_factor",
    "synthesize_n_port",
    "synthesize_one_port",
    "transform_roots",
]


def __getattr__(name: str) -> Any:
    """Load a function that needs sympy when it is first used."""
    if name not in _NEEDING_SYMPY:
        raise AttributeError(f"module 'srft.theory' has no attribute {name!r}")
    return getattr(import_module(_NEEDING_SYMPY[name]), name)


def __dir__() -> list[str]:
    return __all__
