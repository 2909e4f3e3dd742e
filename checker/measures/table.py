"""What a measurement is given, and what it returns."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

Cell = str | int | float | None


@dataclass(frozen=True)
class Setup:
    seed: int = 0
    data: Path | None = None
    instances: int | None = None
    """At most so many a set or size; by default, as many as the measurement asks for."""
    jobs: int = 1
    warn: Callable[[str], None] = lambda message: None

    def at_most(self, instances: int) -> int:
        return min(instances, self.instances or instances)


@dataclass(frozen=True)
class Table:
    title: str
    columns: list[str]
    rows: list[list[Cell]]
    notes: list[str] = field(default_factory=list)
