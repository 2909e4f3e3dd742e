"""The process around a user's solver: a line of JSON in, a line of JSON out. It imports nothing of checker."""

import ctypes
import importlib
import importlib.util
import inspect
import json
import os
import sys
import traceback
from collections.abc import Mapping
from contextlib import suppress
from functools import cache, partial, reduce
from operator import index
from pathlib import Path
from typing import Any

Message = dict[str, object]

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


def as_message(result: Any) -> Message:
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


class Instance:
    """One instance of a user's class. It notes which of its methods are called."""

    def __init__(self, solver: Any) -> None:
        self.solver, self.called = solver, set[str]()

    def call(self, method: str, *arguments: object, **keywords: object) -> Any:
        result = getattr(self.solver, method)(*arguments, **keywords)
        self.called.add(method)
        return result

    def call_if_there(self, method: str, *arguments: object, **keywords: object) -> Any:
        """Return NotImplemented if the class lacks the method, or says that it does."""
        try:
            return (
                self.call(method, *arguments, **keywords) if hasattr(self.solver, method) else NotImplemented
            )
        except NotImplementedError:
            return NotImplemented

    def play(self, calls: list[tuple[str, list[int], int]]) -> list[Message]:
        """Make the calls, and return a message for each one that asks a question."""
        messages = []
        for method, literals, conflicts in calls:
            if method == "add":
                self.call("add_clause", literals)
            elif method == "propagate":
                messages.append(self.propagate(literals))
            else:
                messages.append(self.solve(literals, conflicts))
        return messages

    def solve(self, assumptions: list[int], conflicts: int) -> Message:
        """With a number of conflicts, it is asked by `solve_limited`."""
        if conflicts:
            self.call_if_there("conf_budget", conflicts)
            result = self.call_if_there("solve_limited", assumptions=assumptions)
        else:
            result = self.call("solve", assumptions=assumptions)
        message = as_message(None if conflicts and result is NotImplemented else result)
        if message.get("satisfiable"):
            return self.with_model(message)
        if message.get("satisfiable") is False and assumptions:
            return self.with_core(message)
        return message

    def propagate(self, assumptions: list[int]) -> Message:
        """A conflict is the answer "unsatisfiable"."""
        result = self.call_if_there("propagate", assumptions=assumptions)
        if result is NotImplemented:
            return {}
        if isinstance(result, tuple | list) and len(result) == 2 and result[0] in (True, False):
            if not result[0]:
                return {"satisfiable": False}
            if "model" in (literals := as_message(result[1] or [])):
                return {"implied": literals["model"]}
        return {
            "unclear": f"{repr(result)[:_SHOWN]} from propagate, which is no truth value and list of literals"
        }

    def with_model(self, message: Message) -> Message:
        if not hasattr(self.solver, "get_model") or (model := self.call("get_model")) is None:
            return message
        message = as_message(model)
        if isinstance(self.solver, Ipasir):
            message["value_fault"] = self.solver.value_fault()
        return message if "model" in message else {"unclear": f"{repr(model)[:_SHOWN]} from get_model"}

    def with_core(self, message: Message) -> Message:
        if (core := self.call_if_there("get_core")) is NotImplemented:
            return message
        if "model" not in (literals := as_message([] if core is None else core)):
            return {"unclear": f"{repr(core)[:_SHOWN]} from get_core"}
        return {**message, "core": literals["model"]}

    def with_proof(self, message: Message) -> Message:
        proof = self.call_if_there("get_proof")
        if proof is None or proof is NotImplemented:
            self.called.discard("get_proof")  # It gave nothing to check.
            return message
        if (text := proof_text(proof)) is None:
            return {
                "unclear": f"{repr(proof)[:_SHOWN]} from get_proof, which is no text and no list of steps"
            }
        return {**message, "proof": text}


def proof_text(proof: Any) -> str | None:
    """Write out a proof, whose steps are lines or lists of literals. A character stands for a byte."""
    if isinstance(proof, bytes):
        return proof.decode("latin-1")
    try:
        steps = proof.splitlines() if isinstance(proof, str) else proof
        lines = [
            step if isinstance(step, str) else " ".join([*(str(index(x)) for x in step if x), "0"])
            for step in steps
        ]
    except TypeError:
        return None
    return "".join(f"{line}\n" for line in lines).encode().decode("latin-1")


@cache
def takes_with_proof(target: Any) -> bool:
    """Return whether the class writes a proof only on request, as PySAT's do."""
    try:
        return hasattr(target, "get_proof") and "with_proof" in inspect.signature(target).parameters
    except ValueError:
        return False


def with_proofs_on(target: Any, options: dict[str, object]) -> Any:
    if takes_with_proof(target):
        with suppress(NotImplementedError):
            return target(**{"with_proof": True, **options})
    return target(**options)


def answer(target: Any, is_incremental: bool, request: Any) -> Message:
    if not is_incremental:
        return as_message(target(request["clauses"], **request["options"]))
    if "calls" in request:
        instance = Instance(target(**request["options"]))
        message: Message = {"replies": instance.play(request["calls"])}
    else:
        instance = Instance(with_proofs_on(target, request["options"]))
        (message,) = instance.play([*(("add", clause, 0) for clause in request["clauses"]), ("solve", [], 0)])
        if message.get("satisfiable") is False:
            message = instance.with_proof(message)
    instance.call_if_there("delete")
    return {**message, "called": sorted(instance.called)}


def public_methods(target: Any) -> list[str]:
    names = dir(target) if isinstance(target, type) else []
    return [name for name in names if not name.startswith("_") and callable(getattr(target, name, None))]


def as_crash(error: BaseException) -> Message:
    frames = traceback.extract_tb(error.__traceback__)
    own = [frame for frame in frames if frame.filename != __file__ and not frame.filename.startswith("<")]
    line = f" ({Path(own[-1].filename).name}, line {own[-1].lineno})" if own else ""
    kind = type(error).__name__
    place = "" if isinstance(error, RecursionError | MemoryError) else line  # Those strike anywhere.
    what = f"{kind}: {str(error)[:_SHOWN]}"
    return {
        "crash": what + line,
        "place": kind + place,
        "traceback": "".join(traceback.format_list(own[-2:])) + what,
    }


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
    print(json.dumps({"incremental": is_incremental, "methods": public_methods(target)}), file=replies)
    for line in requests:
        try:
            message = answer(target, is_incremental, json.loads(line))
        except BaseException as error:
            message = as_crash(error)
        print(json.dumps(message), file=replies)


if __name__ == "__main__":
    main(*sys.argv[1:])
