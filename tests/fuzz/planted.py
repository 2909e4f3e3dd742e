"""Solvers with one fault each."""

import os
import sys
import time
from pathlib import Path

from pysat.solvers import Glucose4

sys.path.insert(0, str(Path(__file__).parents[2]))

from examples.my_solver import solve


def right(clauses):
    print("s UNSATISFIABLE")
    answer = solve([list(clause) for clause in clauses])
    clauses.clear()
    return answer


def as_dict(clauses):
    model = solve(clauses)
    return model if model is False else {abs(literal): literal > 0 for literal in model}


def yes_or_no(clauses):
    return solve(clauses) is not False


def drops_empty_clauses(clauses):
    return solve([clause for clause in clauses if clause])


def cuts_long_clauses(clauses):
    return solve([clause[:16] for clause in clauses])


def wraps_at_a_byte(clauses):
    return yes_or_no([[(abs(x) % 256 + 1) * (1 if x > 0 else -1) for x in clause] for clause in clauses])


def forgets_a_literal(clauses):
    model = solve(clauses)
    return model and model[:2] + model[3:]


def two_faults(clauses):
    if any(len(clause) == 4 for clause in clauses):
        raise KeyboardInterrupt
    return len(clauses) == 5 or yes_or_no(clauses)


def segfaults(clauses):
    return os.kill(os.getpid(), 11) if any(len(clause) == 5 for clause in clauses) else solve(clauses)


def exits(clauses):
    return sys.exit(0) if len(clauses) == 3 else solve(clauses)


def hangs(clauses):
    return time.sleep(600) if [1] in clauses and [-1] in clauses else solve(clauses)


def alternates(clauses, runs=[]):  # noqa: B006
    runs.append(len(clauses) == 2)
    return not yes_or_no(clauses) if runs[-1] and sum(runs) % 3 == 0 else yes_or_no(clauses)


def never_knows(clauses):
    return None


def gives_up(clauses):
    return len(clauses) < 6 and solve(clauses)


def babbles(clauses):
    return "maybe"


def only_three(clauses):
    assert all(
        len(set(map(abs, clause))) == 3 == len(clause) and max(map(abs, clause)) <= 6 for clause in clauses
    )
    return solve(clauses)


def trips_on_a_pair(clauses):
    """For satisfiable formulas only."""
    return not ({7, 8} <= {len(clause) for clause in clauses})


def crashes_in_two_places(clauses):
    if any(len(clause) == 4 for clause in clauses):
        raise IndexError("four")
    if any(len(clause) == 5 for clause in clauses):
        raise IndexError("five")
    return right(clauses)


def with_options(clauses, restarts=100, shuffle=False, mode="safe"):
    return right(clauses[:3] if restarts < 3 and mode == "bold" else clauses)


def is_slow_when_large(clauses):
    if len(clauses) > 200 and len({abs(x) for clause in clauses for x in clause}) > 40:
        time.sleep(600)
    return right(clauses)


def recurses_by_clause(clauses, depth=0):
    return (
        recurses_by_clause(clauses, depth + 1)
        if depth < len(clauses) * (len(clauses) > 700) * 2
        else right(clauses)
    )


def hoards(clauses):
    pile = []
    while len(clauses) > 2:
        pile.append(b"x" * 10**6)
    return right(clauses)


class Incremental:
    def __init__(self):
        self.inner = Glucose4()

    def add_clause(self, clause):
        self.inner.add_clause(clause)

    def solve(self, assumptions):
        return self.inner.solve(assumptions)

    def get_model(self):
        return self.inner.get_model()


class IgnoresLateUnits(Incremental):
    has_solved = False

    def add_clause(self, clause):
        if not (self.has_solved and len(clause) == 1):
            super().add_clause(clause)

    def solve(self, assumptions):
        self.has_solved = True
        return super().solve(assumptions)


class RefusesRepeats(Incremental):
    def solve(self, assumptions):
        assert len(set(assumptions)) == len(assumptions)
        return super().solve(assumptions)


class NegatesItsCore(Incremental):
    def get_core(self):
        return [-literal for literal in self.inner.get_core() or []]


class Propagates(Incremental):
    def propagate(self, assumptions):
        return self.inner.propagate(assumptions)

    def conf_budget(self, conflicts):
        self.inner.conf_budget(conflicts)

    def solve_limited(self, assumptions):
        return self.inner.solve_limited(assumptions)


class PropagatesTooLittle(Propagates):
    def propagate(self, assumptions):
        is_consistent, literals = super().propagate(assumptions)
        return is_consistent, literals[:-1]


class TakesUnknownForUnsatisfiable(Propagates):
    def conf_budget(self, conflicts):
        self.gives_up = conflicts < 3

    def solve_limited(self, assumptions):
        return not self.gives_up and super().solve(assumptions)


class LosesItsFirstLemma(Incremental):
    def __init__(self, with_proof=False):
        self.inner = Glucose4(with_proof=with_proof)

    def get_proof(self):
        return self.inner.get_proof()[1:]
