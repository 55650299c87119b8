"""Compiled kernels on disk.

Numba's own cache watches only a kernel's file, so it would keep stale copies of the functions and constants that the
kernel takes from others; and it raises on a damaged file. Here an entry is named after everything that went into it,
and any fault is a miss.
"""

import hashlib
import os
import pickle
import secrets
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any

import numba
import numpy as np
import platformdirs
from numba.core import caching, compiler, serialize

_CHECKSUM_BYTES = 32


class KernelCache(caching.NullCache):  # type: ignore[misc]
    """The cache of one kernel, with a file for each signature. Numba calls its methods, with objects of its own.

    `options` are those of the compiler. `overloads` has, for a class of argument, the function that is compiled into a
    kernel which gets one. A file holds a SHA-256 checksum, and then the pickled result of the compilation.
    """

    def __init__(self, function: Callable[..., Any], options: object, overloads: Mapping[type, Any]) -> None:
        self._function = function
        self._options = options
        self._overloads = overloads

    def load_overload(self, signature: Any, context: Any) -> Any:
        """Return the kernel as it was compiled for this signature, or None if there is no sound file of it."""
        context.refresh()
        with suppress(Exception):
            content = self._path(signature, context.codegen()).read_bytes()
            checksum, payload = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
            if checksum == hashlib.sha256(payload).digest():
                return compiler.CompileResult._rebuild(context, *pickle.loads(payload))
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        """Write a compiled kernel under another name and then rename it, so that no process reads half a file."""
        # With nowhere to write, or a Numba whose private methods have changed, every process compiles for itself.
        with suppress(Exception):
            payload = serialize.dumps(compiled._reduce())
            path = self._path(signature, compiled.codegen)
            path.parent.mkdir(parents=True, exist_ok=True)
            staged = path.with_suffix(f".{secrets.token_hex(6)}")
            try:
                staged.write_bytes(hashlib.sha256(payload).digest() + payload)
                staged.replace(path)
            finally:
                staged.unlink(missing_ok=True)

    def _path(self, signature: Any, codegen: Any) -> Path:
        """Return the file for a signature, named by a hash of everything that the machine code depends on."""
        record_classes = [argument.instance_class for argument in signature if hasattr(argument, "instance_class")]
        overloads = [self._overloads[cls] for cls in record_classes if cls in self._overloads]
        processor = codegen.magic_tuple()
        facts = [sys.version, numba.__version__, np.__version__, processor, self._options, signature]
        facts += [(cls.__module__, cls._fields) for cls in record_classes]
        for function in (self._function, *overloads):
            facts += _definition(function, seen=set())
        digest = hashlib.sha256(repr(facts).encode()).hexdigest()
        folder = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("srft")
        return Path(folder) / f"{self._function.__name__}-{digest[:32]}"


def _definition(function: Callable[..., Any], seen: set[object]) -> Iterator[object]:
    """Yield a function's code and the values of the globals that it names; and the same of each function it calls."""
    seen.add(function)
    code = function.__code__
    yield function.__module__, code.co_code, code.co_consts, code.co_names, function.__defaults__
    for name in code.co_names:
        value = function.__globals__.get(name)
        if isinstance(value, FunctionType):
            if value not in seen:
                yield from _definition(value, seen)
        elif isinstance(value, np.ndarray):
            yield name, value.tolist()  # an array's own repr leaves out digits and entries
        elif not isinstance(value, ModuleType):
            yield name, value
