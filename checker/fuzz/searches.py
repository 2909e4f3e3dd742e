"""Hunt a solver: with the engine's searches in an order that suits it, and with changed copies of the corpus."""

from collections.abc import AsyncIterator, Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from math import ceil
from pathlib import Path
from random import Random

from checker.engine.claims.evaluate import Outcome
from checker.engine.domains.family import on_ladder, python_random
from checker.engine.hunt.attempts import attempt
from checker.engine.hunt.budget import Allowance, Share
from checker.engine.hunt.state import Hunt, Planned, Session
from checker.engine.hunt.steps import try_claim
from checker.engine.hunt.unit import Finding, Task
from checker.engine.searches.enumeration import enumerate_smallest
from checker.engine.searches.families import draw_families
from checker.engine.searches.ladder import climb_ladder
from checker.engine.searches.own_cases import try_files
from checker.engine.searches.strategies import ask_hypothesis
from checker.fuzz.faults import Inputs
from checker.fuzz.parts import SolverParts
from checker.fuzz.solver import SolverClaim
from checker.fuzz.tested import Tested
from checker.problems.cnf import moves
from checker.problems.cnf.dimacs import read_dimacs
from checker.problems.cnf.formula import Formula, unchecked
from checker.run.guard import TooCostlyError
from checker.run.pool import Job

_COPIES_A_UNIT = 8
_MOST_MOVES = 10
_LAYOUTS = 1_500  # A reader is little code.


def job_label(tested: Tested, inputs: Inputs) -> str:
    return f"fuzz.{tested.spec.name}.{inputs}"


def solver_job(tested: Tested, inputs: Inputs, leads: Sequence[Finding] = ()) -> Callable[[Session], Job]:
    """Return the job that hunts one kind of input. The `leads` are tidy formulas that the solver has failed on."""
    searches = _searches_on_layouts() if inputs == "layout" else _searches(leads if inputs == "tidy" else ())
    return _job(tested, inputs, searches)


def retrying_job(tested: Tested, inputs: Inputs, leads: Sequence[Finding]) -> Callable[[Session], Job]:
    """Return a job that tries these cases, and no others."""
    return _job(tested, inputs, [_retrying(leads)])


def _retrying(leads: Sequence[Finding]) -> Planned:
    return Planned(lambda hunt, allowance: hunt.findings("earlier findings", map(_Retry, leads), allowance))


def _job(tested: Tested, inputs: Inputs, searches: Sequence[Planned]) -> Callable[[Session], Job]:
    stated, label, parts = SolverClaim(tested, inputs), job_label(tested, inputs), SolverParts(tested, inputs)
    return partial(try_claim, stated(), load_claim=stated, label=label, searches=searches, parts=parts)


def _searches_on_layouts() -> list[Planned]:
    """A few large files come last, for the ends of a reader's buffers."""
    return [
        Planned(_draw_layouts, Share(until=0.1)),
        Planned(partial(climb_ladder, stop=1), Share(until=0.15, climbing=1 / 10)),
    ]


def _draw_layouts(hunt: Hunt, allowance: Allowance) -> AsyncIterator[Finding]:
    is_long = hunt.budget.improves_stored
    return draw_families(hunt, allowance, stop=None if is_long else ceil(_LAYOUTS / hunt.budget.drawn_a_unit))


def _searches(leads: Sequence[Finding]) -> list[Planned]:
    """A few large cases go first, since they show most faults at once."""
    return [
        Planned(partial(climb_ladder, stop=1), Share(until=0.1, climbing=1)),
        Planned(enumerate_smallest, Share(until=0.15)),
        Planned(partial(draw_families, stop=1), Share(until=0.2)),
        _retrying(leads),
        Planned(try_files),
        Planned(_try_copies, Share(until=0.35, climbing=1 / 2)),
        Planned(partial(climb_ladder, first=1), Share(until=0.65, climbing=1)),
        Planned(partial(draw_families, first=1), Share(until=0.9)),
        Planned(ask_hypothesis),
    ]


@dataclass(frozen=True)
class _Retry:
    finding: Finding

    def run(self, task: Task) -> Finding | None:
        return self.finding if task.fails(self.finding.case) else None


def _try_copies(hunt: Hunt, allowance: Allowance) -> AsyncIterator[Finding]:
    """Try changed copies of the corpus's files in turn, where large cases are tried at all."""
    files = [Path(each) for each in hunt.claim.own.files] if on_ladder(hunt.domain.families) else []
    numbers = hunt.numbers(hunt.budget.reshaped) if files else ()
    turns = ((files[number % len(files)], number) for number in numbers)
    units = (_Copies(file.name, read_dimacs(file, lambda message: None), number) for file, number in turns)
    return hunt.findings("copies of the corpus", units, allowance)


@dataclass(frozen=True)
class _Copies:
    name: str
    formula: Formula
    number: int

    def run(self, task: Task) -> Finding | None:
        rng = task.rng(f"corpus {self.name}", self.number)
        with suppress(TooCostlyError):
            for _ in range(_COPIES_A_UNIT):
                case = task.domain.codec.adopt({"formula": _copy(self.formula, python_random(rng))}, rng)
                if (
                    case
                    and not task.is_over()
                    and attempt(task, case, is_foreign=True).outcome is Outcome.FAILS
                ):
                    return Finding(case, f"a copy of the benchmark file {self.name}")
        return None


def _copy(formula: Formula, rng: Random) -> Formula:
    """Scramble it. Most copies also get a few changed clauses, lose some, or have some variables fixed."""
    formula = moves.scrambled(formula, rng)
    change = rng.choice(("none", "edit", "drop", "fix")) if formula.variables else "none"
    if change == "drop":
        kept = 1 - rng.random() ** 3 / 2
        return unchecked(
            formula.variables, tuple(clause for clause in formula.clauses if rng.random() < kept)
        )
    if change == "fix":
        fixed = rng.sample(
            range(1, formula.variables + 1), 1 + int(formula.variables * rng.random() ** 3 / 4)
        )
        return unchecked(formula.variables, (*formula.clauses, *((rng.choice((v, -v)),) for v in fixed)))
    for _ in range(rng.randint(1, _MOST_MOVES) if change == "edit" else 0):
        formula = rng.choice(moves.LOCAL + moves.COUNT_KEEPING)(formula, rng) if formula.clauses else formula
    return formula
