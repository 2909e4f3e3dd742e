"""A solver under test, as a value that can be sent to workers."""

import os
import secrets
import shutil
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from checker.engine.claims.sources import code_hash
from checker.engine.domains.composed import Composed
from checker.engine.domains.domain import Domain
from checker.fuzz.faults import Inputs
from checker.fuzz.inputs import Limits, SolverInputs
from checker.fuzz.running import RunningSolver
from checker.fuzz.sequences import CallSequences
from checker.fuzz.settings import SolverOptions
from checker.fuzz.texts import Texts
from checker.solvers.spec import SolverSpec


@dataclass(frozen=True)
class Tested:
    """A solver, and the input that it accepts."""

    spec: SolverSpec
    limits: Limits = field(default_factory=Limits)
    incomplete: bool = False
    version: str = ""
    """Changes when the solver does, so that `--resume` takes no report on an earlier build."""
    most_conflicts: int | None = None
    """For each question to ground truth."""
    corpus: tuple[Path, ...] = ()
    is_incremental: bool = False
    methods: tuple[str, ...] = ()
    """Those of a class."""
    strict_about: tuple[str, ...] = ()
    """The kinds of fault that are findings here, though they are mostly only noted."""
    slowest: float = field(default=0, repr=False)
    """The most seconds that it took on a trivial formula."""
    token: str = field(default_factory=secrets.token_hex, repr=False)
    """So that a cluster's worker remembers no reply from an earlier command."""

    def running(self) -> RunningSolver:
        return _running(self.spec, self.incomplete, self.most_conflicts, self.token)


def domain_of(inputs: Inputs, tested: Tested | None) -> Composed:
    """Return one kind of input, with the solver's options. With no solver, it only reads stored cases."""
    limits = tested.limits if tested else Limits()
    formulas = SolverInputs(limits, tidy=not inputs.endswith("untidy"))
    base: Domain = formulas
    if inputs == "layout":
        base = Texts(SolverInputs(limits, tidy=limits.tidy), formulas)
    elif inputs.startswith("incremental"):
        base = CallSequences(formulas, tested.methods if tested else ())
    # Most faults of a real solver need a large case. An incremental one has its share in two kinds of input.
    base.ladder_times = 1 if tested and tested.is_incremental else 2
    return Composed(base, {"options": SolverOptions(tested.spec.offers if tested else None)})


def version_of(spec: SolverSpec) -> str:
    """Hash the code of a function's file, or take the times of the files that a command names."""
    if spec.is_hosted and not spec.is_library:
        file = Path(
            spec.words[0] if spec.words[0].endswith(".py") else spec.words[0].replace(".", "/") + ".py"
        )
        return code_hash(file.resolve()) if file.is_file() else ""
    files = [shutil.which(word) or word for word in spec.words]
    return str([os.stat(file).st_mtime_ns for file in files if os.path.isfile(file)])


@cache
def _running(spec: SolverSpec, incomplete: bool, most_conflicts: int | None, token: str) -> RunningSolver:
    return RunningSolver(spec, incomplete, most_conflicts)
