"""Sequences of calls to an incremental solver, as a domain."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from random import Random
from typing import Any, get_args

from numpy.random import Generator

from checker.engine.domains.codec import Codec
from checker.engine.domains.decoding import integer, integer_list
from checker.engine.domains.domain import Case, Domain, Layer, Parts, ShrinkPass, Size
from checker.engine.domains.family import Family, python_random
from checker.fuzz.inputs import SolverInputs
from checker.problems.cnf.calls import Call, Calls, Method, added_by, highest_variable
from checker.problems.cnf.dimacs import MAX_VARIABLES
from checker.problems.cnf.formula import Clause, Formula, is_tautology
from checker.problems.cnf.notation import show_clause, show_literal
from checker.words import counted

_MOST_SOLVES = 12
_MOST_SMALL_VARIABLES = 10
_SHRINKAGE = 0.6  # Of the sizes, since a sequence solves its formula many times over.
_MOST_SELECTORS = 30
_MOST_REPEATS = 100
_MOST_VARIABLES_ASSIGNED = 100
_BUDGETS = 1, 2, 10, 100, 1_000_000  # Conflicts.
_MOST_CONFLICTS = 10**9
_FURTHER_METHODS: tuple[Method, ...] = "solve_limited", "propagate"


class CallSequences(Domain):
    """A sequence adds the clauses of one of the `formulas` in stages, and solves in between.

    Of the further ways to ask, it uses those that are among the solver's `methods`.
    """

    arguments = ("calls",)

    def __init__(self, formulas: SolverInputs, methods: Sequence[str] = ()) -> None:
        self.further_methods = [each for each in _FURTHER_METHODS if each in methods]
        self.formulas, self.ladder_top = formulas, formulas.ladder_top
        self.codec = _CallsCodec(self)
        self.families = [
            replace(each, draw=partial(self._draw, each), span=each.span and _lowered(each.span))
            for each in formulas.families
        ]

    def objection(self, case: Case) -> str | None:
        calls, shape = case["calls"], self.formulas.shape
        if shape.tidy and any(len(set(map(abs, call.literals))) < len(call.literals) for call in calls):
            return "a call names a variable twice"
        return replace(shape, all_occur=False).objection(added_by(calls))

    def bounds(self) -> str:
        return f"calls that add and solve {self.formulas.bounds()}"

    def size(self, case: Case) -> Size:
        calls = case["calls"]
        further = sum(call.method in _FURTHER_METHODS for call in calls)
        return len(calls) + sum(len(call.literals) for call in calls), highest_variable(calls), further

    def dimensions(self, case: Case) -> dict[str, int]:
        calls = case["calls"]
        return {"variables": len({abs(x) for call in calls for x in call.literals}), "calls": len(calls)}

    def is_large(self, case: Case) -> bool:
        return self.dimensions(case)["variables"] > _MOST_SMALL_VARIABLES

    def show_size(self, case: Case) -> str:
        return (
            f"{counted(highest_variable(case['calls']), 'variable')}, {counted(len(case['calls']), 'call')}"
        )

    def layers(self, most: int) -> Iterator[Layer]:
        return iter(())

    def from_formula(self, formula: Formula, rng: Random) -> Case | None:
        """Make a random sequence of a formula's clauses. None if the solver does not accept them."""
        if (fitted := self.formulas.from_formula(formula)) is None or not fitted["formula"].variables:
            return None
        shape, formula = self.formulas.shape, fitted["formula"]
        has_room = (
            shape.max_width is None
            and (shape.max_variables or MAX_VARIABLES) >= formula.variables + _MOST_SELECTORS
        )
        calls = _in_stages(formula, rng, may_add_selectors=has_room, is_tidy=shape.tidy)
        if self.further_methods and rng.random() < 0.5:
            calls = tuple(each for call in calls for each in _varied(call, self.further_methods, rng))
        case = {"calls": calls}
        return None if self.objection(case) else case

    def shrink_passes(self) -> Sequence[ShrinkPass]:
        return [self._drop_calls, _assign_variables, _drop_literals, _close_gaps, _solve_plainly]

    def parts(self, case: Case) -> Parts:
        calls = case["calls"]
        return Parts(len(calls), lambda start, stop: {"calls": calls[:start] + calls[stop:]})

    def _drop_calls(self, case: Case) -> Iterator[Case]:
        parts = self.parts(case)
        run = parts.number
        while run := run // 2:
            yield from (parts.without(start, start + run) for start in range(0, parts.number, run))

    def _draw(self, family: Family, rng: Generator, size: int, count: int) -> Iterator[Case]:
        random = python_random(rng)
        return filter(
            None, (self.from_formula(case["formula"], random) for case in family.draw(rng, size, count))
        )


class _CallsCodec(Codec):
    """A user's formula is made into a sequence."""

    def __init__(self, sequences: CallSequences) -> None:
        self.sequences, self.file_suffixes = sequences, sequences.formulas.codec.file_suffixes

    def show(self, case: Case) -> list[str]:
        return [f"{number}. {_show_call(call)}" for number, call in enumerate(case["calls"], 1)]

    def encode(self, case: Case) -> dict[str, Any]:
        return {"calls": list(map(_encode_call, case["calls"]))}

    def decode(self, data: Mapping[str, Any]) -> Case:
        if not isinstance(data["calls"], list):
            raise ValueError("calls must be a list")
        return {"calls": tuple(map(_decode_call, data["calls"]))}

    def adopt(self, given: Case, rng: Generator) -> Case | None:
        return self.sequences.from_formula(given["formula"], python_random(rng))

    def read(self, file: Path, warn: Callable[[str], None]) -> Iterable[Case]:
        return self.sequences.formulas.codec.read(file, warn)


def _lowered(span: range) -> range:
    return range(span.start, max(span.start + 1, int(_SHRINKAGE * span.stop)))


def tidied_calls(calls: Calls) -> Calls | None:
    """Drop repeated literals and tautologies. None if it adds the empty clause, or has assumptions that clash."""
    if any(is_tautology(call.literals) if call.asks else not call.literals for call in calls):
        return None
    return tuple(
        _with(call, dict.fromkeys(call.literals)) for call in calls if not is_tautology(call.literals)
    )


def _with(call: Call, literals: Iterable[int]) -> Call:
    return Call(call.method, tuple(literals), call.conflicts)


def _varied(call: Call, methods: Sequence[Method], rng: Random) -> list[Call]:
    """Ask a question in one of the further ways: before it is asked plainly, or in place of that."""
    if not call.asks or rng.random() < 0.3:
        return [call]
    method = rng.choice(methods)
    other = Call(method, call.literals, rng.choice(_BUDGETS) if method == "solve_limited" else 0)
    return rng.choice(([other], [other, call]))


def _in_stages(formula: Formula, rng: Random, *, may_add_selectors: bool, is_tidy: bool) -> Calls:
    """Use a solver as real programs do: with clauses that come late, and with selectors that switch some on and off."""
    variables, clauses = range(1, formula.variables + 1), list(formula.clauses)
    count = rng.randint(1, _MOST_SELECTORS) if may_add_selectors and rng.random() < 0.4 else 0
    selectors, guarded = list(range(variables.stop, variables.stop + count)), rng.random()
    if selectors:
        clauses = [
            (*clause, -rng.choice(selectors)) if rng.random() < guarded else clause for clause in clauses
        ]
    if rng.random() < 0.3:  # So that new variables appear after the first answer.
        clauses.sort(key=lambda clause: max(map(abs, clause), default=0))
    earliest = int(len(clauses) * rng.choice((0, 0.5, 0.9, 1)))
    stops = sorted(rng.randint(earliest, len(clauses)) for _ in range(rng.randint(1, _MOST_SOLVES)))
    calls: list[Call] = []
    assumed: Clause = ()
    for start, stop in zip([0, *stops], [*stops, len(clauses), len(clauses)], strict=False):
        calls += [Call("add", clause) for clause in clauses[start:stop]]
        if (
            may_add_selectors and assumed and rng.random() < 0.2
        ):  # Rule out the last assumptions, or one of them.
            calls.append(Call("add", tuple(-literal for literal in assumed[: rng.choice((1, 2, 8))])))
        calls.append(Call("solve", assumed := _assumptions(rng, variables, selectors, assumed, is_tidy)))
    return (*calls, Call("solve", rng.choice(((), assumed))))


def _assumptions(
    rng: Random, variables: range, selectors: list[int], earlier: Clause, is_tidy: bool
) -> Clause:
    """Solvers keep the trail that two calls' assumptions share, so a list often starts as the last one did."""
    count = rng.choice((0, 0, 1, 1, 2, 3, rng.randint(0, 8), rng.randint(0, len(variables) // 3 + 1)))
    literals = [*earlier[: rng.randint(0, len(earlier))]] if rng.random() < 0.4 else []
    literals += rng.sample(selectors, rng.choice((len(selectors), rng.randint(0, len(selectors)))))
    literals += [rng.choice((v, -v)) for v in rng.sample(variables, min(count, len(variables)))]
    literals = list({abs(literal): literal for literal in literals}.values())
    if literals and not is_tidy and rng.random() < 0.1:
        literals.append(rng.choice((1, -1)) * rng.choice(literals))
    if literals and not is_tidy and rng.random() < 0.05:
        # Each repeat may open a decision level, and arrays by level are often sized by the variables.
        literals[:0] = literals[:1] * min(len(variables), _MOST_REPEATS)
    return tuple(literals)


def _show_call(call: Call) -> str:
    if not call.asks:
        return f"add {show_clause(call.literals)}"
    budget = f" within {counted(call.conflicts, 'conflict')}" if call.conflicts else ""
    return f"{call.method}{budget}, assuming {' '.join(map(show_literal, call.literals)) or 'nothing'}"


def _encode_call(call: Call) -> dict[str, object]:
    return {call.method: list(call.literals), **({"conflicts": call.conflicts} if call.conflicts else {})}


def _decode_call(data: object) -> Call:
    fields = dict(data) if isinstance(data, dict) else {}
    conflicts = integer(fields.pop("conflicts", 0), "conflicts")
    if len(fields) != 1 or not fields.keys() <= {*get_args(Method)}:
        raise ValueError(f"each call must name one of {', '.join(get_args(Method))}, with its literals")
    ((method, literals),) = fields.items()
    if (method == "solve_limited") != bool(conflicts) or not 0 <= conflicts <= _MOST_CONFLICTS:
        raise ValueError(f"solve_limited, and no other call, has from 1 to {_MOST_CONFLICTS:,} conflicts")
    call = Call(method, integer_list(literals, "a call's literals"), conflicts)
    if not all(0 < abs(literal) <= MAX_VARIABLES for literal in call.literals):
        raise ValueError(f"a variable must be from 1 to {MAX_VARIABLES:,}")
    return call


def _used(calls: Calls) -> list[int]:
    return sorted({abs(literal) for call in calls for literal in call.literals})


def _assign_variables(case: Case) -> Iterator[Case]:
    for variable in reversed(_used(case["calls"])[:_MOST_VARIABLES_ASSIGNED]):
        for true in variable, -variable:
            kept = (call for call in case["calls"] if call.asks or true not in call.literals)
            yield {
                "calls": tuple(_with(call, (x for x in call.literals if abs(x) != variable)) for call in kept)
            }


def _drop_literals(case: Case) -> Iterator[Case]:
    calls = case["calls"]
    for at, call in enumerate(calls):
        for position in range(len(call.literals)):
            shorter = _with(call, call.literals[:position] + call.literals[position + 1 :])
            yield {"calls": (*calls[:at], shorter, *calls[at + 1 :])}


def _close_gaps(case: Case) -> Iterator[Case]:
    number = {sign * old: sign * new for new, old in enumerate(_used(case["calls"]), 1) for sign in (1, -1)}
    yield {"calls": tuple(_with(call, (number[x] for x in call.literals)) for call in case["calls"])}


def _solve_plainly(case: Case) -> Iterator[Case]:
    calls = case["calls"]
    for at, call in enumerate(calls):
        if call.method in _FURTHER_METHODS:
            yield {"calls": (*calls[:at], Call("solve", call.literals), *calls[at + 1 :])}
