"""Compile a kernel with numba, once. Importing this is slow, so only the kernels do."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

Kernel = TypeVar("Kernel", bound=Callable[..., Any])


def compiled(function: Kernel) -> Kernel:
    """Numba would keep the machine code beside the source, but an installation is never written to."""
    usual, cache = numba.config.CACHE_DIR, _cache_folder()
    numba.config.CACHE_DIR = usual or cache
    try:
        return cast(Kernel, numba.njit(cache=bool(usual or cache), nogil=True, error_model="numpy")(function))
    finally:
        numba.config.CACHE_DIR = usual


def _cache_folder() -> str:
    try:
        folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "checker"
        folder.mkdir(parents=True, exist_ok=True)
    except (OSError, RuntimeError):
        return ""
    return str(folder) if os.access(folder, os.W_OK) else ""
