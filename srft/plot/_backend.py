"""Loading matplotlib whatever MPLBACKEND says. A notebook's shell names a backend that may not be installed here."""

import importlib
import os
import sys
from contextlib import suppress


def load_matplotlib() -> None:
    """Import matplotlib, and only then give it the backend that MPLBACKEND names.

    Its import fails on a backend that it does not know, though files are drawn without any.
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
