"""What a trial is asked to do, and what comes of it. Both cross between processes."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from checker.engine.budget import Budget
from checker.engine.verdict import Verdict
from checker.engine.watchdog import DEFAULT_PATIENCE
from checker.trial.guard import Status


@dataclass(frozen=True)
class Options:
    budget: Budget
    seed: int
    archive: Path
    fresh: bool = False
    resume: bool = False
    patience: float = DEFAULT_PATIENCE
    """Seconds that a claim may take over one case before it is taken to hang."""


@dataclass(frozen=True)
class Result:
    id: str
    verdict: Verdict
    scope: str
    status: Status
    cases: int = 0
    shrink_calls: int = 0
    seconds: float = 0
    file: Path | None = None
    shown: list[str] = field(default_factory=list)
    """The counterexample, or the case that the claim raised on, as people write it."""
    observed: dict[str, Any] = field(default_factory=dict)
    problems: list[str] = field(default_factory=list)
    replay_options: list[str] = field(default_factory=list)
    """What `checker replay` needs besides the file."""
