"""Pagnis's two greedy algorithms."""

from collections.abc import Sequence
from random import Random
from typing import Any

from checker.algorithms.greedy import greedy
from checker.algorithms.greedy_incremental import IncrementalPosition
from checker.algorithms.greedy_pseudocode import (
    MAX_CLAUSES,
    MAX_VARIABLES,
    Reading,
    greedy_pseudocode,
    starting_assignment,
)
from checker.cnf.formula import Assignment, Formula, satisfied_count
from checker.registry.entry import Entry, Reply, require_size, require_widths
from checker.registry.settings import whole_number, words


def _prose(formula: Formula, seed: int, **choices: Any) -> Reply:
    require_widths(formula, 3, 3)
    run = greedy(formula, **choices)
    return _reply(formula, run.accepts, run.assignment, [run.first_pass_steps, run.second_pass_steps])


def _pseudocode(formula: Formula, seed: int, start: Any, **choices: Any) -> Reply:
    require_size(formula, variables=MAX_VARIABLES, clauses=MAX_CLAUSES)
    require_widths(formula, 3, 3)
    assignment = starting_assignment(formula, start, Random(seed))
    run = greedy_pseudocode(
        formula, assignment, Reading(**choices), seed=seed, position_type=IncrementalPosition
    )
    return _reply(formula, run.accepts, run.assignment, [run.first_pass_steps, run.second_pass_steps])


def _reply(formula: Formula, accepts: bool, assignment: Assignment, steps: Sequence[int]) -> Reply:
    comments = [f"steps: {steps[0]:,} in the first pass, {steps[1]:,} in the second"]
    if accepts:
        return Reply(True, assignment, comments)
    comments.append(f"gave up with {satisfied_count(formula, assignment)} of {len(formula.clauses)} clauses")
    return Reply(None, comments=[*comments, "best assignment: " + " ".join(map(str, assignment))])


ENTRIES = {
    "greedy": Entry(_prose, {"update": words("full", "as-worded"), "ties": words("keep", "replace")}),
    "greedy-pseudocode": Entry(
        _pseudocode,
        {
            "start": words("random", "false", "true", "first-pass"),
            "cost": words("broken", "removed", "none"),
            "target": words("next", "first", "random"),
            "iterations": whole_number(None, 0, 10**7),
            "ties": words("first", "last"),
        },
        randomised=True,
    ),
}
