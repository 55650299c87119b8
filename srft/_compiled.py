"""How kernels, the functions that Numba compiles, are declared and cached.

Kernels are plain loops: array expressions and slice assignments each add seconds to the first compilation. None uses
`fastmath`, which would break double-double arithmetic. A function under `inner` or `inlined` can still be called from
Python, where it runs uncompiled.
"""

import gc
import sys
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.extending import overload, register_jitable

from srft._kernel_cache import KernelCache

_Function = TypeVar("_Function", bound=Callable[..., Any])

_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True}  # so a division by zero gives inf or NaN
_INNER_OPTIONS = _OPTIONS | {"_nrt": False}  # without Numba's runtime, which allocates and counts references
_OVERLOADS: dict[type, Callable[..., Any]] = {}  # what `inner_for` has registered for each class


def kernel(function: _Function) -> _Function:
    """Compile a function that Python calls. It releases the GIL and is cached on disk."""
    compiled = numba.njit(function, nogil=True, **_OPTIONS)
    compiled._cache = KernelCache(function, _INNER_OPTIONS, _OVERLOADS)
    return cast(_Function, compiled)


def inner(function: _Function) -> _Function:
    """Let kernels call a function. It may not allocate, which spares it all reference counting."""
    return cast(_Function, register_jitable(**_INNER_OPTIONS)(function))


def inlined(function: _Function) -> _Function:
    """Do as `inner`, for a function that is so small or so busy that passing its arguments would take most time."""
    return cast(_Function, register_jitable(**_INNER_OPTIONS, forceinline=True)(function))


def inner_for(generic: Callable[..., Any], record_class: type) -> Callable[[_Function], _Function]:
    """Make a decorator for the function that kernels run in place of `generic` for one class of first argument.

    That class is a NamedTuple. The choice is made when the kernel is compiled, from Numba's types of the arguments.
    """

    def register(function: _Function) -> _Function:
        def choose(record_type: Any, *other_types: Any) -> _Function | None:
            return function if record_type.instance_class is record_class else None

        overload(generic, jit_options=_INNER_OPTIONS, strict=False)(choose)
        _OVERLOADS[record_class] = function
        return function

    return register


class _CompilationListener(event.Listener):  # type: ignore[misc]
    """Explains the wait, once, when one of our kernels is not in the cache; and shortens that wait by a third.

    It turns two things off for that time. The garbage collector would keep walking the compiler's millions of objects,
    and vectorizing loops this short costs more in compilation than it saves in hundreds of searches.
    """

    def __init__(self) -> None:
        self._has_explained = False
        self._outermost_kernel: object = None  # compiling it starts further compilations, of the functions it calls
        self._was_collecting = True
        self._was_vectorizing = 1

    def on_start(self, compilation: Any) -> None:
        dispatcher = compilation.data["dispatcher"]
        is_ours = str(dispatcher.py_func.__module__).startswith("srft.")
        if self._outermost_kernel is not None or not is_ours:
            return
        if not self._has_explained:
            self._has_explained = True
            print(
                "srft: compiling for this machine, for up to 20 s. Each kind of design does this once.", file=sys.stderr
            )
        self._outermost_kernel = dispatcher
        self._was_collecting = gc.isenabled()
        self._was_vectorizing = numba.config.LOOP_VECTORIZE
        gc.disable()
        numba.config.LOOP_VECTORIZE = 0

    def on_end(self, compilation: Any) -> None:
        if compilation.data["dispatcher"] is not self._outermost_kernel:
            return
        self._outermost_kernel = None
        numba.config.LOOP_VECTORIZE = self._was_vectorizing
        if self._was_collecting:
            gc.enable()


event.register("numba:compile", _CompilationListener())
