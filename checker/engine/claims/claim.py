"""A claim: a function that returns False on a counterexample, with its place in a paper."""

import inspect
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import Any, Literal, get_args

from checker.discovery import paper_folder
from checker.engine.claims.choosing import MOST_RUNS, is_choosing, runs_of
from checker.engine.claims.failures import TruthValue, is_in_a_claim, with_conditions
from checker.engine.claims.mutant import Mutant
from checker.engine.claims.own_cases import OwnCases, OwnFamily, PathName, own_cases
from checker.engine.claims.programs import COST_OF_A_PROGRAM, ProgramFailed, ProgramUnusable, calls_a_program
from checker.engine.claims.queries import MakesQueries, Queries
from checker.engine.domains.argument import Argument
from checker.engine.domains.domain import Domain
from checker.engine.domains.from_hypothesis import is_strategy
from checker.errors import InputError
from checker.neighbours import Neighbours, current_neighbours
from checker.proofs.model import Model
from checker.proofs.plan import ProofPlan

Kind = Literal["slip", "corner", "substance"]
Stance = Literal["asserted", "conjectured", "left open", "conceded", "ours"]
Proof = Model | ProofPlan | Callable[[], Model | ProofPlan]


@dataclass(frozen=True)
class Refutation:
    """What `refuted` returns: the kind of error that is expected, and its repair."""

    kind: Kind
    repair: str | None


def refuted(kind: Kind = "substance", *, repair: str | None = None) -> Refutation:
    """Tell the guard that a counterexample is known. `repair` is the id of the claim that stands instead.

    >>> refuted("slip", repair="lemmas.with_at_most").kind
    'slip'
    """
    _require_one_of("kind", kind, get_args(Kind))
    return Refutation(kind, repair)


@dataclass(frozen=True, eq=False)
class Claim:
    """A function that should return True on every case of a domain, with all that `@claim` was given."""

    id: str
    statement: str
    reading: str
    source: str
    stance: Stance
    domain: Domain
    function: Callable[..., bool]
    file: Path
    expect: Refutation | None
    cost: float
    proof: Proof | None
    score: Callable[..., float] | None
    mutants: tuple[Mutant, ...]
    finite: str
    symbolic: Queries | None
    explain: Callable[..., Iterable[str]] | None
    neighbours: Neighbours
    """Whatever runs the claim's code does so within `with claim.neighbours:`."""
    own: OwnCases = field(default_factory=OwnCases)
    rests_on: tuple[str, ...] = ()
    """The claims that the paper's argument for this one uses. An id may leave out this claim's own prefix."""
    script: Path | None = None
    """A program that checks a counterexample without checker, given the file that is stored beside it."""
    runs_program: bool = False
    """Whether its work is done by another program, which it holds to the limits for one case by itself."""
    every_choice: bool = False
    """Whether a counterexample must fail however `choose` chooses."""

    @property
    def prefix(self) -> str:
        """The part of the id before the function's name."""
        return self.id.rpartition(".")[0]

    @property
    def folder(self) -> Path:
        """That of its paper."""
        return paper_folder(self.file)

    def __call__(self, *arguments: object, **named: object) -> bool:
        run = partial(self._answer, arguments, named)
        if is_choosing():  # Another claim calls this one, and these choices are among its own.
            return run()
        runs = runs_of(run)
        if not (first := next(runs)).picks:
            return first.value
        answers = (each.value for each in islice(chain([first], runs), MOST_RUNS))
        return any(answers) if self.every_choice else all(answers)

    def _answer(self, arguments: tuple[object, ...], named: dict[str, object]) -> bool:
        try:
            with self.neighbours:
                answer, ensured = with_conditions(lambda: self.function(*arguments, **named))
        except (ProgramFailed, ProgramUnusable) as error:
            if is_in_a_claim():  # The claim that called this one has nothing to judge either.
                raise
            if isinstance(error, ProgramUnusable):
                raise InputError(str(error)) from None
            return False
        if not all(ensured.values()):
            return False
        return bool(answer) if isinstance(answer, TruthValue) else answer


def claim(
    source: str = "",
    *,
    over: Domain | None = None,
    stance: Stance = "asserted",
    expect: Refutation | None = None,
    cost: float | None = None,
    proof: Proof | None = None,
    score: Callable[..., float] | None = None,
    mutants: Sequence[Mutant] = (),
    finite: str = "",
    symbolic: MakesQueries | None = None,
    explain: Callable[..., Iterable[str]] | None = None,
    families: Sequence[OwnFamily] = (),
    strategy: object = None,
    files: PathName | Sequence[PathName] = (),
    known: Sequence[object] = (),
    rests_on: Sequence["str | Claim"] = (),
    script: PathName | None = None,
    every_choice: bool = False,
) -> Callable[[Callable[..., bool | TruthValue]], Claim]:
    """Declare that the decorated function returns True on every case of a domain.

    The docstring's first paragraph is the statement, and the rest is the reading of it. docs/claims.md
    explains the arguments. The claim's id is the file's name, or its `CLAIM_PREFIX`, and then the function's.

    >>> @claim("a rule of thumb", over=formulas(width=3))
    ... def is_always_satisfiable(formula):
    ...     "Every 3-CNF formula is satisfiable."
    ...     return is_satisfiable(formula)
    >>> is_always_satisfiable.statement
    'Every 3-CNF formula is satisfiable.'
    """
    if not isinstance(source, str):
        raise TypeError("the first argument of @claim is its source, as text; the domain goes in over=")
    if not isinstance(over, Domain):
        raise TypeError(_how_to_give_a_domain(over, strategy))
    if not isinstance(symbolic, MakesQueries | None):
        raise TypeError("symbolic= takes every_formula(…), or a Symbolic")
    if not (expect is None or isinstance(expect, Refutation)):
        raise TypeError("expect= takes refuted(...), or is left out for a claim that should hold")
    if not (proof is None or callable(proof) or isinstance(proof, Model | ProofPlan)):
        raise TypeError("proof= takes a Model, or a function that returns one")
    if not (cost is None or cost > 0):
        raise ValueError("cost= must be positive")
    _require_one_of("stance", stance, get_args(Stance))
    steps = [rests_on] if isinstance(rests_on, str | Claim) else list(rests_on)
    if not all(isinstance(each, str | Claim) for each in steps):
        raise TypeError("rests_on= takes a list of claims, or of their ids")
    own = own_cases(families, strategy, files, known)

    def declare(function: Callable[..., Any]) -> Claim:
        try:
            inspect.signature(function).bind(**dict.fromkeys(over.arguments))
        except TypeError:
            wanted = ", ".join(over.arguments)
            raise TypeError(f"{function.__name__} must take its domain's arguments: ({wanted})") from None
        if not function.__name__.isidentifier():
            raise TypeError("a claim must be a named function, since its name is part of its id")
        file = Path(inspect.unwrap(function).__code__.co_filename)
        prefix = inspect.unwrap(function).__globals__.get("CLAIM_PREFIX", file.stem)
        if prefix != file.stem and not (isinstance(prefix, str) and prefix.isidentifier()):
            raise ValueError("CLAIM_PREFIX must be a name of letters, digits and _")
        first, _, rest = (inspect.getdoc(function) or function.__name__.replace("_", " ")).partition("\n\n")
        return Claim(
            id=f"{prefix}.{function.__name__}",
            statement=" ".join(first.split()),
            reading=" ".join(rest.split()),
            source=source,
            stance=stance,
            domain=over,
            function=function,
            file=file,
            expect=expect,
            cost=cost or (COST_OF_A_PROGRAM if calls_a_program(function) else 1),
            proof=proof,
            score=score,
            mutants=tuple(mutants),
            finite=finite,
            symbolic=symbolic.queries_for(function, over) if symbolic else None,
            explain=explain,
            neighbours=current_neighbours(),
            own=own,
            every_choice=every_choice,
            script=None if script is None else file.parent / script,
            rests_on=tuple(each.id if isinstance(each, Claim) else each for each in steps),
        )

    return declare


def _how_to_give_a_domain(over: object, strategy: object) -> str:
    if over is None and strategy is not None:
        return "strategy= adds cases to a domain; with no other, write over=cases(NAME=STRATEGY)"
    if isinstance(over, Argument) or is_strategy(over):
        return "over= takes a domain, and this is one argument; name it, as in over=cases(values=…)"
    return "over= takes a domain, such as formulas(width=3), graphs() or cases(values=lists(numbers(1, 9)))"


def _require_one_of(name: str, value: str, allowed: tuple[str, ...]) -> None:
    if value not in allowed:
        raise ValueError(f"{name} must be one of {', '.join(allowed)}, not {value!r}")
