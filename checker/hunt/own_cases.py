"""The searches over what a claim's author supplies: known counterexamples, benchmark files and families."""

import os
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from random import Random

from numpy.random import Generator, default_rng

from checker.claims.claim import Claim
from checker.claims.evaluate import ClaimError, Outcome, describe_exception
from checker.domains.domain import Case, Domain
from checker.errors import InputError, TooHardError
from checker.files import files_ending, short_path
from checker.forks import returning_once
from checker.hunt.attempts import UNLIMITED, attempt
from checker.hunt.budget import Deadline
from checker.hunt.state import Hunt
from checker.hunt.unit import Finding, Task
from checker.workers.guard import TooCostlyError

_FILES_A_UNIT = 20
_MOST_PARTS = 100_000  # Clauses, in a member of a family.


async def confirm_known(hunt: Hunt) -> Finding | None:
    """Return the smallest of the counterexamples given with the claim. It is an error if one is none."""
    rng, findings = default_rng(hunt.options.seed), []
    for number, value in enumerate(hunt.claim.own.known, 1):
        if isinstance(value, str | os.PathLike):
            name, case = _read(hunt.domain, hunt.claim.file.parent / value, rng)
        else:
            name = f"known counterexample {number}"
            case = adopted(hunt.domain, value, name, rng)
        findings.append(await hunt.result("known counterexamples", Confirm(name, case)))
    return min(findings, key=lambda finding: hunt.domain.size(finding.case), default=None)


@dataclass(frozen=True)
class Confirm:
    """Run the claim on a case that its author says breaks it."""

    name: str
    case: Case

    def run(self, task: Task) -> Finding:
        try:
            outcome = attempt(task, self.case, share=UNLIMITED, is_foreign=True).outcome
        except TooCostlyError as error:
            raise ClaimError(f"{self.name} {error}", self.case) from None
        if outcome is not Outcome.FAILS:
            why = "the claim holds on it" if outcome is Outcome.HOLDS else "it misses the claim's assumptions"
            raise ClaimError(f"{self.name} is no counterexample: {why}", self.case, bad_input=True)
        return Finding(self.case, "the claim's author, who gave a case to shrink")


async def try_files(hunt: Hunt) -> Finding | None:
    """Try each benchmark file. They are read here, since a worker may be on another machine."""
    rng = default_rng(hunt.options.seed)
    cases = (_read(hunt.domain, file, rng) for file in _benchmark_files(hunt.claim))
    units = map(TryFiles, iter(lambda: tuple(islice(cases, _FILES_A_UNIT)), ()))
    async for finding, unfinished in hunt.results("benchmark files", units, Deadline.END):
        hunt.unfinished_files += unfinished
        if finding:
            return finding
    return None


@dataclass(frozen=True)
class TryFiles:
    """Return a finding if there is one, and a sentence on each file that was too costly."""

    cases: tuple[tuple[str, Case], ...]

    def run(self, task: Task) -> tuple[Finding | None, list[str]]:
        unfinished: list[str] = []
        for name, case in self.cases:
            try:
                if attempt(task, case, share=UNLIMITED, is_foreign=True).outcome is Outcome.FAILS:
                    return Finding(case, f"the benchmark file {Path(name).name}"), unfinished
                task.counts["files"] += 1
            except TooCostlyError as error:
                unfinished.append(f"{name} {error}")
            except ClaimError as error:
                error.args = (f"on {name}, {error}",)
                raise
        return None, unfinished


def draw_own(task: Task, name: str, size: int, seed: int) -> Case | None:
    """Call one of the author's families. This runs under the guard, since a member may be enormous."""
    whose = f"the family {name}, at size {size}"
    try:
        value = returning_once(task.claim.own.families[name], size, Random(seed))
    except (MemoryError, RecursionError, TooHardError):
        raise TooCostlyError("could not be built") from None
    except Exception as error:
        raise ClaimError(f"{whose}, raised {describe_exception(error)}", bad_input=True) from None
    if value is None:
        return None
    case = _as_case(task.domain, value, whose, default_rng(seed))
    is_past_cap = task.domain.objection(case) and task.domain.scale(case) > (
        task.domain.ladder_top or _MOST_PARTS
    )
    if is_past_cap or task.domain.parts(case) > _MOST_PARTS:
        raise TooCostlyError("outgrew the domain")
    return _inside(task.domain, case, whose)


def adopted(domain: Domain, value: object, whose: str, rng: Generator) -> Case:
    """Make a case of the domain from the author's value, or raise an error that says whose it is."""
    return _inside(domain, _as_case(domain, value, whose, rng), whose)


def _as_case(domain: Domain, value: object, whose: str, rng: Generator) -> Case:
    try:
        return domain.adopt(value, rng)
    except (ValueError, TypeError, AttributeError) as error:
        raise ClaimError(
            f"{whose}: this {type(value).__name__} is no case: {error}", bad_input=True
        ) from None


def _inside(domain: Domain, case: Case, whose: str) -> Case:
    if objection := domain.objection(case):
        raise ClaimError(f"{whose}: the case is outside the claim's domain: {objection}", bad_input=True)
    return case


def _read(domain: Domain, file: Path, rng: Generator) -> tuple[str, Case]:
    name = short_path(file)
    try:
        return name, adopted(domain, domain.read(Path(os.path.abspath(name))), name, rng)
    except InputError as error:
        raise ClaimError(str(error), bad_input=True) from None


def _benchmark_files(claim: Claim) -> list[Path]:
    try:
        paths = (claim.file.parent / name for name in claim.own.files)
        return [file for path in paths for file in files_ending(path, claim.domain.file_suffixes)]
    except InputError as error:
        raise ClaimError(str(error), bad_input=True) from None
