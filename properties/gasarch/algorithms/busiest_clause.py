"""The last tip of Gasarch's slides: branch on a clause whose literals are all in many other clauses.

The slide gives no measure, so ours is stated here. A clause is as busy as the rarest of its literals. Each
algorithm still picks the length of its clause, and the tip decides among the clauses of that length.
"""

from collections import Counter

from checker import Clause

from .backtracking import Rule
from .stand import Clauses


def busiest_first(clauses: Clauses) -> Clauses:
    """Sort the clauses by how often their rarest literal occurs."""
    occurrences = Counter(literal for clause in clauses for literal in clause)

    def busyness(clause: Clause) -> int:
        return min(occurrences[literal] for literal in clause)

    return sorted(clauses, key=busyness, reverse=True)


def on_busiest_clause(rule: Rule) -> Rule:
    """Make a rule follow the tip. Every rule takes the first clause of the length that it wants."""
    return Rule(lambda clauses: rule.branches(busiest_first(clauses)), rule.uses_two_sat)
