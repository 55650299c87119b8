"""Loading matplotlib whatever MPLBACKEND says. A notebook's shell names a backend that may not be installed here."""

import importlib
import os
import sys
from contextlib import suppress


def load_matplotlib() -> None:
    """Make it safe to import matplotlib, which fails if MPLBACKEND names a backend that it does not know.

    If that variable is set, matplotlib is imported here without it and is then given the backend, if it knows it. Files
    are drawn without any. If the variable is not set, or matplotlib is already loaded, this does nothing.
    """
    backend = os.environ.get("MPLBACKEND")
    if "matplotlib" in sys.modules or not backend:
        return
    del os.environ["MPLBACKEND"]
    try:
        matplotlib = importlib.import_module("matplotlib")
    finally:
        os.environ["MPLBACKEND"] = backend
    with suppress(ValueError):  # the backend is unknown, so the default stays
        matplotlib.rcParams["backend"] = backend
