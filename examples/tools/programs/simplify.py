"""A preprocessor with a planted fault, which `--fixed` switches off: its test for a subset ignores signs.

It does self-subsuming resolution: if the rest of a clause with -x lies within a clause with x, that x can go.
"""

import sys

IS_FIXED = "--fixed" in sys.argv


def is_within(part: set[int], whole: set[int]) -> bool:
    if IS_FIXED:
        return part <= whole
    return set(map(abs, part)) <= set(map(abs, whole))


with open(sys.argv[-2]) as file:
    header, *lines = map(str.split, file)
clauses = [set(map(int, words[:-1])) for words in lines]
for clause in clauses:
    for literal in sorted(clause):
        rests = (other - {-literal} for other in clauses if -literal in other)
        if any(is_within(rest, clause - {literal}) for rest in rests):
            clause.remove(literal)
with open(sys.argv[-1], "w") as out:
    print(*header, file=out)
    for clause in clauses:
        print(*sorted(clause), 0, file=out)
