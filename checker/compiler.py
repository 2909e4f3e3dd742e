"""Compile a kernel with numba, once. Importing this is slow, so only the kernels do."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from checker.files import cache_folder

Kernel = TypeVar("Kernel", bound=Callable[..., Any])


def compiled(function: Kernel) -> Kernel:
    """Numba would keep the machine code beside the source, but an installation is never written to."""
    usual, cache = numba.config.CACHE_DIR, str(cache_folder("kernels") or "")
    numba.config.CACHE_DIR = usual or cache
    try:
        return cast(Kernel, numba.njit(cache=bool(usual or cache), nogil=True, error_model="numpy")(function))
    finally:
        numba.config.CACHE_DIR = usual
