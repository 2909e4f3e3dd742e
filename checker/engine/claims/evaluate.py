"""Run a claim on one case."""

import math
import time
import traceback
from collections.abc import Callable, Iterator, Mapping
from contextlib import nullcontext
from enum import Enum, auto
from itertools import chain, islice
from numbers import Real
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from checker.engine.claims import failures
from checker.engine.claims.choosing import (
    FEWEST_RUNS,
    MOST_RUNS,
    Choices,
    Extent,
    Run,
    enough_runs,
    runs_of,
    starting_with,
)
from checker.engine.claims.claim import Claim
from checker.engine.claims.failures import TruthValue
from checker.engine.claims.instrumenting import Instruments
from checker.engine.claims.probe import PROBE, Comparison
from checker.engine.claims.programs import ProgramFailed, ProgramOverran, ProgramUnusable
from checker.engine.claims.stating import is_observing, observe, observing
from checker.engine.claims.unmet import Unmet
from checker.engine.domains.domain import Case
from checker.engine.limits import cross_checking
from checker.errors import OracleError, TooHardError
from checker.forks import returning_once
from checker.run.guard import TooCostlyError

_SECONDS_FOR_THE_EXTENT = 5
_MOST_CHOICES_SHOWN = 100


class Outcome(Enum):
    """What a claim does on one case."""

    HOLDS = auto()
    FAILS = auto()
    DISCARDED = auto()


class Examination(NamedTuple):
    """What a claim does on one case when every oracle is asked."""

    outcome: Outcome
    observed: dict[str, Any]
    keys: tuple[str, ...]
    has_keys: bool
    choices: Choices | None = None


class Trial(NamedTuple):
    """What one run of a claim gave."""

    outcome: Outcome
    margin: float | None = None
    """How near it was to the next outcome, which lies at about 0. None if the claim made no comparison."""
    keys: tuple[str, ...] = ()
    """Those of its failures."""
    has_keys: bool = False
    """Whether it named any condition, broken or not."""
    comparisons: tuple[Comparison, ...] = ()
    """If it held, each one as it came nearest to failing."""
    assumptions_met: int = 0
    turns: Mapping[str, int] | None = None
    """How often each branch or loop of the user's code was entered, if that was counted."""
    has_choices: bool = False
    is_open: bool = False
    """Whether choices that were not tried might change the outcome."""

    def nearness(self) -> tuple[bool, int, float]:
        """Order trials: those that met more of the assumptions come later, and then by their margins."""
        is_inside = self.outcome is not Outcome.DISCARDED
        margin = -math.inf if self.margin is None else self.margin
        return is_inside, 0 if is_inside else self.assumptions_met, margin


_HOLDS, _DISCARDED = Trial(Outcome.HOLDS), Trial(Outcome.DISCARDED)


class ClaimError(Exception):
    """The claim could not be judged on a case. That is never a counterexample."""

    def __init__(
        self,
        cause: str,
        case: Case | None = None,
        *,
        oracles: bool = False,
        hung: bool = False,
        bad_input: bool = False,
    ) -> None:
        super().__init__(cause)
        self.case = case
        self.oracles, self.hung, self.bad_input = oracles, hung, bad_input


class Hung(BaseException):
    """Raised into a claim that has taken too long over one case."""


class TimeUp(BaseException):
    """Raised into a unit that is still running when its hunt must end."""


class OutOfTimeError(ClaimError):
    """The hunt had to end before a unit did."""


def evaluate_with_margin(
    claim: Claim, case: Case, instruments: Instruments | None = None, runs: int = FEWEST_RUNS
) -> Trial:
    """Run the claim on one case, and measure the comparison that came nearest to failing."""
    instruments = instruments or Instruments(claim.function)
    return _over_choices(claim, runs_of(lambda: _measured_run(claim, case, instruments)), runs)[0]


def evaluate(claim: Claim, case: Case, runs: int = FEWEST_RUNS) -> Outcome:
    return run_claim(claim, case, runs).outcome


def run_claim(claim: Claim, case: Case, runs: int = FEWEST_RUNS) -> Trial:
    """Run the claim on one case. Raise ClaimError if it raises, or returns anything but True or False.

    A claim that calls `choose` gets so many `runs`.
    """
    return _over_choices(claim, runs_of(lambda: _run_once(claim, case)), runs)[0]


def score_of(claim: Claim, case: Case) -> float | None:
    """None if the score's own assumptions are not met."""
    assert claim.score is not None
    score = _call("score", claim.score, claim, case)
    if score is Outcome.DISCARDED:
        return None
    if not isinstance(score, Real) or not math.isfinite(score):
        raise ClaimError(f"the score is {score!r}, and must be a finite number", case)
    return float(score)


def examine(claim: Claim, case: Case) -> Examination:
    """Evaluate with every oracle asked, and return what the claim observed as well."""
    observations: list[dict[str, Any]] = []

    def observed_run() -> Trial:
        with observing() as observed, cross_checking() if not observations else nullcontext():
            observations.append(observed)
            return _run_once(claim, case)

    with claim.neighbours:
        runs = runs_of(observed_run)
        trial, made = _over_choices(claim, runs, MOST_RUNS)
        if not (trial.has_choices and trial.outcome is Outcome.FAILS):
            return Examination(trial.outcome, observations[0], trial.keys, trial.has_keys)
        failing = next(run for run in made if run.value.outcome is Outcome.FAILS)
        choices = Choices(failing.picks, _extent(chain(made, runs)))
        with starting_with(failing.picks), observing() as observed, cross_checking():
            trial = next(runs_of(lambda: _run_once(claim, case))).value
            observe(chosen=failing.chosen[:_MOST_CHOICES_SHOWN])
        return Examination(trial.outcome, observed, trial.keys, trial.has_keys, choices)


def describe_exception(error: BaseException) -> str:
    """Put an exception, and the place that raised it, on one line."""
    frame = traceback.extract_tb(error.__traceback__)[-1]
    return f"{type(error).__name__}: {error} ({Path(frame.filename).name}, line {frame.lineno})"


def _over_choices(claim: Claim, runs: Iterator[Run[Trial]], most: int) -> tuple[Trial, list[Run[Trial]]]:
    """Return what the runs come to, and those that it took.

    One that fails settles the case. Under `every_choice`, one that holds does.
    """
    if not (first := next(runs)).picks:
        return first.value, [first]
    made, deciding = [], Outcome.HOLDS if claim.every_choice else Outcome.FAILS
    if claim.every_choice and first.value.outcome is Outcome.FAILS:
        most = MOST_RUNS
    for run in enough_runs(chain([first], runs), most):
        made.append(run)
        if run.value.outcome is deciding:
            return run.value._replace(has_choices=True), made
    trial, is_open = max((run.value for run in made), key=Trial.nearness), not made[-1].is_last
    if is_open and trial.outcome is Outcome.FAILS:  # A choice that was not tried may yet hold.
        trial = Trial(Outcome.HOLDS)
    return trial._replace(has_choices=True, is_open=is_open), made


def _extent(runs: Iterator[Run[Trial]]) -> Extent:
    """Find out whether a case that fails for some choices does so for all."""
    deadline = time.monotonic() + _SECONDS_FOR_THE_EXTENT
    for run in islice(runs, MOST_RUNS):
        if run.value.outcome is Outcome.HOLDS:
            return Extent.SOME
        if run.is_last:
            return Extent.EVERY
        if time.monotonic() > deadline:
            break
    return Extent.ALL_TRIED


def _run_once(claim: Claim, case: Case) -> Trial:
    answer, ensured = failures.with_conditions(lambda: _call("claim", claim.function, claim, case))
    if answer is Outcome.DISCARDED:
        return _DISCARDED
    if not isinstance(answer, bool | np.bool_ | TruthValue):
        raise ClaimError(f"the claim returned {type(answer).__name__}, and must return True or False", case)
    if (holds := bool(answer)) and not ensured:
        return _HOLDS
    keys = failures.failed_keys(holds, ensured)
    return Trial(Outcome.FAILS if keys else Outcome.HOLDS, None, keys, bool(ensured))


def _measured_run(claim: Claim, case: Case, instruments: Instruments) -> Trial:
    with instruments:
        outcome, _, keys, has_keys, *_ = _run_once(claim, case)
    if outcome is Outcome.DISCARDED:
        shortfall = PROBE.shortfall()
        comparisons, margin = tuple[Comparison, ...](), None if shortfall is None else -shortfall
    else:
        comparisons = PROBE.nearest()
        margin = max((each.margin for each in comparisons if each.margin is not None), default=None)
    turns = PROBE.turns if instruments.steers else None
    return Trial(outcome, margin, keys, has_keys, comparisons, PROBE.assumptions_met, turns)


def _too_large(failure: ProgramOverran, case: Case) -> Exception:
    """A search passes over a large case that costs too much. One that is stored or replayed needs an answer."""
    if is_observing():
        return ClaimError(f"{failure}, on a case too large for that to count as a failure", case)
    return TooCostlyError(f"cost too much: {failure}")


def _call(role: str, function: Callable[..., object], claim: Claim, case: Case) -> object:
    codec = claim.domain.codec
    arguments = codec.copied(case) if codec.copies_values else case
    try:
        return returning_once(function, **arguments)
    except Unmet:
        return Outcome.DISCARDED
    except ProgramFailed as failure:
        if isinstance(failure, ProgramOverran) and claim.domain.is_large(case):
            raise _too_large(failure, case) from None
        failures.note(failure.key, False)
        return False
    except ProgramUnusable as error:
        raise ClaimError(str(error), case, bad_input=True) from None
    except OracleError as error:
        raise ClaimError(str(error), case, oracles=True) from error
    except Hung as error:
        raise ClaimError(str(error), case, hung=True) from None
    except (KeyboardInterrupt, TimeUp, ClaimError, TooCostlyError, TooHardError):
        raise
    except BaseException as error:
        if type(error).__name__ == "UnsatisfiedAssumption":  # Hypothesis's assume() means the same.
            return Outcome.DISCARDED
        if type(error).__module__ == "pysolvers" and "keyboard interrupt" in str(error):
            raise KeyboardInterrupt from error
        raise ClaimError(f"the {role} raised {describe_exception(error)}", case) from error
