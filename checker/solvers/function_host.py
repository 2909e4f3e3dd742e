"""The process around a user's function: a line of JSON in, a line of JSON out. It imports nothing of checker."""

import importlib
import importlib.util
import json
import os
import sys
import traceback
from collections.abc import Mapping
from functools import reduce
from operator import index
from pathlib import Path
from typing import Any

_SHOWN = 300


def load(where: str, attribute: str) -> Any:
    if where.endswith(".py"):
        file = Path(where).resolve(strict=True)
        sys.path.insert(0, str(file.parent))
        name = file.stem if file.stem not in sys.modules else "_solver"
        spec = importlib.util.spec_from_file_location(name, file)
        assert spec
        assert spec.loader
        module = sys.modules[name] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)
    else:
        sys.path.insert(0, os.getcwd())
        module = importlib.import_module(where)
    function = reduce(getattr, attribute.split("."), module)
    if not callable(function):
        raise TypeError(f"{attribute} is not a function")
    return function


def as_message(result: Any) -> dict[str, object]:
    result = result.tolist() if hasattr(result, "tolist") else result  # numpy's arrays and scalars.
    if result is None or isinstance(result, bool):
        return {"satisfiable": result}
    try:
        if isinstance(result, Mapping) and all(value in (True, False, None) for value in result.values()):
            model = [index(v) if value else -index(v) for v, value in result.items() if value is not None]
            return {"satisfiable": True, "model": model}
        if isinstance(result, list | tuple | set | frozenset) and not any(
            isinstance(x, bool) for x in result
        ):
            return {"satisfiable": True, "model": [index(literal) for literal in result if literal != 0]}
    except TypeError:
        pass
    return {"unclear": repr(result)[:_SHOWN]}


def describe(error: BaseException) -> str:
    frames = traceback.extract_tb(error.__traceback__)
    own = [frame for frame in frames if frame.filename != __file__ and not frame.filename.startswith("<")]
    place = f" ({Path(own[-1].filename).name}, line {own[-1].lineno})" if own else ""
    return f"{type(error).__name__}: {str(error)[:_SHOWN]}{place}"


def main(where: str, attribute: str) -> None:
    # The pipes move out of the way of the function's own input and prints.
    requests, replies = os.fdopen(os.dup(0)), os.fdopen(os.dup(1), "w", buffering=1)
    nothing = os.open(os.devnull, os.O_RDWR)
    os.dup2(nothing, 0)
    os.dup2(nothing, 1)
    try:
        function = load(where, attribute)
    except BaseException as error:
        print(json.dumps({"crash": describe(error)}), file=replies)
        return
    print("{}", file=replies)
    for line in requests:
        try:
            message = as_message(function(json.loads(line)))
        except BaseException as error:
            message = {"crash": describe(error)}
        print(json.dumps(message), file=replies)


if __name__ == "__main__":
    main(*sys.argv[1:])
