"""Claims of your own. Try `checker hunt examples/my_claims.py --archive /tmp/found`."""

from collections import Counter

from checker import Formula, assume, claim, formulas, is_satisfiable, mutant, observe, refuted


@claim("a rule of thumb", over=formulas(max_width=3, up_to="renaming"), expect=refuted("substance"))
def rare_variables_are_harmless(formula: Formula) -> bool:
    """A formula with no unit clause, in which no variable occurs more than three times, is satisfiable."""
    occurrences = Counter(abs(literal) for clause in formula.clauses for literal in clause)
    assume(all(len(clause) > 1 for clause in formula.clauses) and max(occurrences.values(), default=0) <= 3)
    observe(occurrences=occurrences)
    return is_satisfiable(formula)


@claim("a union bound", over=formulas(max_width=3), mutants=[mutant("a sum of 1 is enough", "< 1", "<= 1")])
def light_formulas_are_satisfiable(formula: Formula) -> bool:
    """If 2^(−length), summed over the clauses, is below 1, the formula is satisfiable."""
    assume(sum(2.0 ** -len(clause) for clause in formula.clauses) < 1)
    return is_satisfiable(formula)
