"""The fast twin of `greedy_pseudocode.PlainPosition`: a flip updates the gains that it changes, and no others."""

from collections import Counter, defaultdict

from checker.cnf.formula import Assignment, Formula


class IncrementalPosition:
    def __init__(self, formula: Formula, start: Assignment) -> None:
        self.clauses, self.true, self.steps = formula.clauses, set(start), 0
        self.clauses_of: defaultdict[int, list[int]] = defaultdict(list)
        self.open: set[int] = set()
        self.mends: Counter[int] = Counter()  # Unsatisfied clauses that hold the literal.
        self.breaks: Counter[int] = Counter()  # Clauses in which it is the only true one.
        for number, clause in enumerate(self.clauses):
            for literal in clause:
                self.clauses_of[literal].append(number)
            self._count(number, +1)

    def unsatisfied(self) -> list[int]:
        return sorted(self.open)

    def net_gain(self, literal: int) -> int:
        return self.mends[literal] - self.breaks[-literal]

    def broken(self, literal: int) -> int:
        return self.breaks[-literal]

    def removed(self, literal: int) -> int:
        return len(self.clauses_of[-literal])

    def flip(self, literal: int) -> None:
        touched = self.clauses_of[literal] + self.clauses_of[-literal]
        for number in touched:
            self._count(number, -1)
        self.true ^= {literal, -literal}
        for number in touched:
            self._count(number, +1)

    def _count(self, number: int, change: int) -> None:
        clause = self.clauses[number]
        self.steps += len(clause)
        true = self.true.intersection(clause)
        if len(true) == 1:
            self.breaks[true.pop()] += change
        elif not true:
            self.open ^= {number}
            for literal in clause:
                self.mends[literal] += change
