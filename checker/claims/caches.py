"""Find a claim's hand-made caches. A key that leaves out an argument lets one case answer for another."""

import ast
import gc
from collections.abc import Iterable, Iterator
from types import CodeType, FunctionType
from typing import Any

from checker.claims.conditions import definition_of


def caches_of(codes: Iterable[CodeType], modules: Iterable[dict[str, Any]]) -> dict[str, dict[Any, Any]]:
    """Return, by name, the dicts that this code writes to and that outlive its calls."""
    written = {code: set(_written_names(code)) for code in codes}
    caches: dict[str, Any] = {}
    for names in modules:
        for code in (code for code in written if code.co_filename == names.get("__file__")):
            caches |= {name: names.get(name) for name in written[code] if name in code.co_names}
        for function in (each for each in list(names.values()) if isinstance(each, FunctionType)):
            kept = _kept_by(function)
            own = written.get(function.__code__, set()) & kept.keys()
            caches |= {f"{name} of {function.__name__}": kept[name] for name in own}
    return {name: cache for name, cache in caches.items() if isinstance(cache, dict)}


def _written_names(code: CodeType) -> Iterator[str]:
    for node in ast.walk(definition) if (definition := definition_of(code)) else ():
        match node:
            case ast.Subscript(ast.Name(name), _, ast.Store()) | ast.Attribute(ast.Name(name), "setdefault"):
                yield name


def _kept_by(function: FunctionType) -> dict[str, Any]:
    """Return the function's defaults and the variables that it closes over."""
    code = function.__code__
    cells = (next(iter(gc.get_referents(cell)), None) for cell in function.__closure__ or ())
    defaults = zip(
        reversed(code.co_varnames[: code.co_argcount]), reversed(function.__defaults__ or ()), strict=False
    )
    return {
        **dict(zip(code.co_freevars, cells, strict=True)),
        **dict(defaults),
        **(function.__kwdefaults__ or {}),
    }
