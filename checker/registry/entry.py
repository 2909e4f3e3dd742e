"""What the registry holds for one algorithm."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from checker.chains.walk import Walk
from checker.cnf.formula import Assignment, Formula, width_fault
from checker.errors import InputError
from checker.registry.settings import Setting


@dataclass(frozen=True)
class Reply:
    satisfiable: bool | None
    """The algorithm's own answer; None if it gave up."""
    model: Assignment | None = None
    comments: Sequence[str] = ()


@dataclass(frozen=True)
class Entry:
    run: Callable[..., Reply]
    """Takes the formula, the seed, and the settings by name. Raises InputError outside its domain."""
    settings: Mapping[str, Setting] = field(default_factory=dict)
    randomised: bool = False
    walk: Callable[..., Walk] | None = None
    """Takes the formula and the settings, for an algorithm that is written as a distribution."""
    is_ground_truth: bool = False


def require_widths(formula: Formula, least: int, most: int | None, *, tidy: bool = True) -> None:
    if fault := width_fault(formula, least, most, tidy=tidy):
        raise InputError(f"outside this algorithm's domain: {fault}")


def require_size(formula: Formula, *, variables: int, clauses: int) -> None:
    for noun, count, limit in (
        ("variables", formula.variables, variables),
        ("clauses", len(formula.clauses), clauses),
    ):
        if count > limit:
            raise InputError(f"{count:,} {noun} are past this algorithm's limit of {limit:,}")
