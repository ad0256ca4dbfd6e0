"""The one door to numba. Importing it costs about a second, so only kernel modules do, and they are imported late."""

import importlib
import inspect
import zlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

from resources import user_folder

Function = TypeVar("Function", bound=Callable[..., Any])


def _skip_the_search_for_blas() -> None:
    """numba's array module imports scipy.linalg only to choose a faster np.convolve, which no kernel here uses."""
    from numba.np import linalg

    def refuse() -> None:
        raise ImportError

    ensure_blas, linalg.ensure_blas = linalg.ensure_blas, refuse
    try:
        importlib.import_module("numba.np.arraymath")
    finally:
        linalg.ensure_blas = ensure_blas


_skip_the_search_for_blas()


def compiler(*shared: ModuleType, **options: Any) -> Callable[[Function], Function]:
    """A decorator for cached kernels that release the GIL and may call the plain functions of the `shared` modules.

    numba's cache misses an edit to a function in another file, so the cache folder is named after those files' text.
    """
    checksum = zlib.crc32(b"".join(_register(module) for module in shared))
    folder = user_folder("cache") / f"kernels-{checksum:08x}"

    def kernel(function: Function) -> Function:
        numba.config.CACHE_DIR = str(folder)
        settings = {"nogil": True, "error_model": "numpy", **options}
        try:
            return cast(Function, numba.njit(cache=True, **settings)(function))
        except RuntimeError:  # no folder is writable, so compile at every start
            return cast(Function, numba.njit(**settings)(function))

    return kernel


@cache
def _register(module: ModuleType) -> bytes:
    for function in vars(module).values():
        if inspect.isfunction(function) and function.__module__ == module.__name__:
            register_jitable(error_model="numpy")(function)
    return Path(str(module.__file__)).read_bytes()
