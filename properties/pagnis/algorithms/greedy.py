"""Pagnis's algorithm as the prose of section III gives it.

Our readings where the text is silent:
- literals with equal counts keep their order of first occurrence;
- a clause's literals are tried in turn (section V checks all three), and the first that may flip does;
- a literal whose variable is unset may always be set in the second pass.
A step is one look at a literal or at a clause's count in the multiset.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple

from checker import Assignment, Formula

Update = Literal["full", "as-worded"]
"""At a second-pass flip: move every clause of both literals, or only add the current one (step 7's words)."""
Ties = Literal["keep", "replace"]
"""In the first pass, when a literal and its negation, already set, are in equally many clauses."""


class Change(NamedTuple):
    in_pass: int
    literal: int
    chosen: frozenset[int]
    multiset: tuple[int, ...]


@dataclass(frozen=True)
class GreedyRun:
    accepts: bool
    """What the multiset says. The assignment is never checked."""
    assignment: Assignment
    after_first_pass: Assignment
    changes: tuple[Change, ...]
    """Only if asked for."""
    first_pass_steps: int
    second_pass_steps: int
    second_pass_checks: int
    """The literals of unsatisfied clauses that were looked at, which is what section V counts."""

    @property
    def visited(self) -> tuple[frozenset[int], ...]:
        return (frozenset(), *(change.chosen for change in self.changes))


def satisfied_count(formula: Formula, assignment: Assignment) -> int:
    true = set(assignment)
    return sum(not true.isdisjoint(clause) for clause in formula.clauses)


def greedy(
    formula: Formula, *, update: Update = "full", ties: Ties = "keep", record: bool = False
) -> GreedyRun:
    search = _Search(formula, record)
    search.first_pass(ties)
    after_first_pass, first_steps = search.assignment(), search.steps
    search.second_pass(update)
    return GreedyRun(
        accepts=not search.unsatisfied,
        assignment=search.assignment(),
        after_first_pass=after_first_pass,
        changes=tuple(search.changes),
        first_pass_steps=first_steps,
        second_pass_steps=search.steps - first_steps,
        second_pass_checks=search.checks,
    )


class _Search:
    def __init__(self, formula: Formula, record: bool) -> None:
        self.clauses = formula.clauses
        self.steps = self.checks = 0
        # Steps 1 and 2.
        self.clauses_of: dict[int, list[int]] = {}
        for number, clause in enumerate(self.clauses):
            for literal in clause:
                self.steps += 1
                self.clauses_of.setdefault(literal, []).append(number)
        self.multiset = [0] * len(self.clauses)
        self.unsatisfied = len(self.clauses)
        self.chosen: set[int] = set()
        self.record, self.changes = record, list[Change]()

    def first_pass(self, ties: Ties) -> None:
        """Steps 3 to 6."""
        for literal in sorted(self.clauses_of, key=lambda literal: -len(self.clauses_of[literal])):
            if not self.unsatisfied:
                return
            self.steps += 1
            if self.all_counts_reach(1, self.clauses_of[literal]):
                continue
            if -literal in self.chosen:
                lead = len(self.clauses_of[literal]) - len(self.clauses_of[-literal])
                if lead < 0 or (lead == 0 and ties == "keep"):
                    continue
            self.choose(literal, update_multiset=True)
            self.note(1, literal)

    def second_pass(self, update: Update) -> None:
        """Steps 7 and 8. Each flip satisfies one more clause in the multiset, so the loop ends."""
        # The paper's accounting takes the set of unsatisfied clauses as given, so finding it is free.
        pending = [number for number, times in enumerate(self.multiset) if not times]
        while pending:
            flipped = [self.repair(number, update) for number in pending if not self.multiset[number]]
            if not any(flipped):
                return
            pending = [number for number in pending if not self.multiset[number]]

    def repair(self, number: int, update: Update) -> bool:
        for literal in self.clauses[number]:
            self.steps += 1
            self.checks += 1
            if -literal not in self.chosen or self.all_counts_reach(2, self.clauses_of.get(-literal, ())):
                self.choose(literal, update_multiset=update == "full")
                if update == "as-worded":
                    self.count([number], +1)
                self.note(2, literal)
                return True
        return False

    def choose(self, literal: int, *, update_multiset: bool) -> None:
        if update_multiset:
            if -literal in self.chosen:
                self.count(self.clauses_of[-literal], -1)
            self.count(self.clauses_of[literal], +1)
        self.chosen.discard(-literal)
        self.chosen.add(literal)

    def note(self, in_pass: int, literal: int) -> None:
        if self.record:
            self.changes.append(Change(in_pass, literal, frozenset(self.chosen), tuple(self.multiset)))

    def all_counts_reach(self, least: int, numbers: Iterable[int]) -> bool:
        for number in numbers:
            self.steps += 1
            if self.multiset[number] < least:
                return False
        return True

    def count(self, numbers: Iterable[int], change: int) -> None:
        for number in numbers:
            self.steps += 1
            self.unsatisfied -= not self.multiset[number]
            self.multiset[number] += change
            self.unsatisfied += not self.multiset[number]

    def assignment(self) -> Assignment:
        return tuple(sorted(self.chosen, key=abs))
