"""The process around a user's solver: a line of JSON in, a line of JSON out. It imports nothing of checker."""

import ctypes
import importlib
import importlib.util
import json
import os
import sys
import traceback
from collections.abc import Mapping
from functools import partial, reduce
from operator import index
from pathlib import Path
from typing import Any

_SHOWN = 300


class Ipasir:
    """A solver in a shared library, behind PySAT's interface."""

    def __init__(self, library: ctypes.CDLL) -> None:
        self.library, self.solver = library, ctypes.c_void_p(library.ipasir_init())
        self.variables: set[int] = set()
        self.assumptions: list[int] = []

    def add_clause(self, clause: list[int]) -> None:
        self.variables.update(map(abs, clause))
        for literal in *clause, 0:
            self.library.ipasir_add(self.solver, literal)

    def solve(self, assumptions: list[int]) -> object:
        self.variables.update(map(abs, assumptions))
        self.assumptions = assumptions
        for literal in assumptions:
            self.library.ipasir_assume(self.solver, literal)
        status = self.library.ipasir_solve(self.solver)
        return {10: True, 20: False, 0: None}.get(status, status)

    def get_model(self) -> list[int]:
        values = ((v, self._value(v) or self._value(-v)) for v in sorted(self.variables))
        return [v if value > 0 else -v for v, value in values if value]

    def value_fault(self) -> str | None:
        """Ask about both literals of each variable. Either way IPASIR returns the one that is true, or 0."""
        for v in sorted(self.variables):
            of_positive, of_negative = self._value(v), self._value(-v)
            if {of_positive, of_negative} - {0} not in (set(), {v}, {-v}):
                return (
                    f"ipasir_val returned {of_positive} for {v} and {of_negative} for {-v}, "
                    "and must return the true one of those literals for both"
                )
        return None

    def get_core(self) -> list[int]:
        return [literal for literal in self.assumptions if self.library.ipasir_failed(self.solver, literal)]

    def delete(self) -> None:
        self.library.ipasir_release(self.solver)

    def _value(self, literal: int) -> int:
        return int(self.library.ipasir_val(self.solver, literal))


def load_library(file: str) -> Any:
    library = ctypes.CDLL(os.path.abspath(file))
    for name in "init", "release", "add", "assume", "solve", "val", "failed":
        if not hasattr(library, f"ipasir_{name}"):
            raise TypeError(f"it has no function ipasir_{name}")
    library.ipasir_init.restype = ctypes.c_void_p
    return partial(Ipasir, library)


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
        raise TypeError(f"{attribute} is not a function or a class")
    if isinstance(function, type) and not all(hasattr(function, name) for name in ("add_clause", "solve")):
        raise TypeError(f"the class {attribute} needs the methods add_clause and solve")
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
    return {"unclear": f"{repr(result)[:_SHOWN]}, which is not True, False, None or a model"}


def play(solver: Any, calls: list[tuple[bool, list[int]]]) -> list[dict[str, object]]:
    """Make the calls, and return a message for each one that solves."""
    messages = []
    for solves, literals in calls:
        if solves:
            messages.append(ask(solver, literals))
        else:
            solver.add_clause(literals)
    if hasattr(solver, "delete"):
        solver.delete()
    return messages


def ask(solver: Any, assumptions: list[int]) -> dict[str, object]:
    message = as_message(solver.solve(assumptions=assumptions))
    if message.get("satisfiable") and hasattr(solver, "get_model"):
        return with_model(message, solver)
    if message.get("satisfiable") is False and assumptions and hasattr(solver, "get_core"):
        return with_core(message, solver)
    return message


def with_model(message: dict[str, object], solver: Any) -> dict[str, object]:
    if (model := solver.get_model()) is None:
        return message
    message = as_message(model)
    if isinstance(solver, Ipasir):
        message["value_fault"] = solver.value_fault()
    return message if "model" in message else {"unclear": f"{repr(model)[:_SHOWN]} from get_model"}


def with_core(message: dict[str, object], solver: Any) -> dict[str, object]:
    try:
        core = solver.get_core()
    except NotImplementedError:
        return message
    if "model" not in (literals := as_message([] if core is None else core)):
        return {"unclear": f"{repr(core)[:_SHOWN]} from get_core"}
    return {**message, "core": literals["model"]}


def answer(target: Any, is_incremental: bool, request: Any) -> dict[str, object]:
    if not is_incremental:
        return as_message(target(request["clauses"], **request["options"]))
    if "calls" in request:
        return {"replies": play(target(**request["options"]), request["calls"])}
    return play(
        target(**request["options"]), [*((False, clause) for clause in request["clauses"]), (True, [])]
    )[0]


def as_crash(error: BaseException) -> dict[str, object]:
    frames = traceback.extract_tb(error.__traceback__)
    own = [frame for frame in frames if frame.filename != __file__ and not frame.filename.startswith("<")]
    line = f" ({Path(own[-1].filename).name}, line {own[-1].lineno})" if own else ""
    kind = type(error).__name__
    place = "" if isinstance(error, RecursionError | MemoryError) else line  # Those strike anywhere.
    return {"crash": f"{kind}: {str(error)[:_SHOWN]}{line}", "place": kind + place}


def main(where: str, attribute: str) -> None:
    # The pipes move out of the way of the function's own input and prints.
    requests, replies = os.fdopen(os.dup(0)), os.fdopen(os.dup(1), "w", buffering=1)
    nothing = os.open(os.devnull, os.O_RDWR)
    os.dup2(nothing, 0)
    os.dup2(nothing, 1)
    try:
        target = load(where, attribute) if attribute else load_library(where)
    except BaseException as error:
        print(json.dumps(as_crash(error)), file=replies)
        return
    is_incremental = isinstance(target, type) or not attribute
    print(json.dumps({"incremental": is_incremental}), file=replies)
    for line in requests:
        try:
            message = answer(target, is_incremental, json.loads(line))
        except BaseException as error:
            message = as_crash(error)
        print(json.dumps(message), file=replies)


if __name__ == "__main__":
    main(*sys.argv[1:])
