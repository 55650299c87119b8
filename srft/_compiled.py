"""How kernels are compiled and cached.

Kernels are plain loops: array expressions and slice assignments each add seconds to the first
compilation. None uses `fastmath`, which would break double-double arithmetic.
"""

import gc
import hashlib
import os
import re
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs
from numba.core import event
from numba.extending import register_jitable

_Function = TypeVar("_Function", bound=Callable[..., Any])

INNER_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}


def kernel(function: _Function) -> _Function:
    """Compile a function that Python calls. It releases the GIL and is cached on disk."""
    compiled = numba.njit(function, nogil=True, error_model="numpy", no_cfunc_wrapper=True)
    users_folder = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = _CACHE_FOLDER
    try:
        with suppress(RuntimeError):  # with no folder to write to, every process compiles for itself
            compiled.enable_caching()
    finally:
        numba.config.CACHE_DIR = users_folder
    return cast(_Function, compiled)


def inner(function: _Function) -> _Function:
    """Let kernels call a function. It may not allocate, which spares it all reference counting."""
    return cast(_Function, register_jitable(**INNER_OPTIONS)(function))


def _cache_folder() -> str:
    """A folder of the user's, named after all the kernels' source.

    Numba watches only a kernel's own file, so it would keep stale copies of what it calls in others.
    """
    sources = (path.read_bytes() for path in sorted(Path(__file__).parent.rglob("*.py")))
    digest = hashlib.sha256(b"".join(filter(re.compile(rb"@(kernel|inner|evaluates)").search, sources)))
    base = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("srft")
    return str(Path(base) / digest.hexdigest()[:16])


class _Usher(event.Listener):  # type: ignore[misc]
    """When a kernel is not in the cache: explains the wait, once, and shortens it by a third.

    The garbage collector would keep walking the compiler's millions of objects, and vectorizing loops
    this short costs more in compilation than it saves in hundreds of searches.
    """

    has_spoken = False
    outermost: object = None
    users_settings = (True, 1)

    def on_start(self, compilation: Any) -> None:
        dispatcher = compilation.data["dispatcher"]
        if self.outermost is not None or not str(dispatcher.py_func.__module__).startswith("srft."):
            return
        if not self.has_spoken:
            self.has_spoken = True
            print(
                "srft: compiling for this machine, for up to 15 s. Each kind of design does this once.", file=sys.stderr
            )
        self.outermost, self.users_settings = dispatcher, (gc.isenabled(), numba.config.LOOP_VECTORIZE)
        gc.disable()
        numba.config.LOOP_VECTORIZE = 0

    def on_end(self, compilation: Any) -> None:
        if compilation.data["dispatcher"] is self.outermost:
            self.outermost = None
            was_collecting, numba.config.LOOP_VECTORIZE = self.users_settings
            if was_collecting:
                gc.enable()


_CACHE_FOLDER = _cache_folder()
event.register("numba:compile", _Usher())
