"""Modules that are loaded when they are first used, so that help and errors need not wait for them."""

from importlib import import_module
from typing import Any


class Deferred:
    """A stand-in for the module of this name, which is imported when one of its attributes is first read."""

    def __init__(self, module: str) -> None:
        self._module_name = module

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):  # tools that look a module over must not load the ones that it defers
            raise AttributeError(name)
        attribute = getattr(import_module(self._module_name), name)
        setattr(self, name, attribute)  # so that the next use does not come here
        return attribute
