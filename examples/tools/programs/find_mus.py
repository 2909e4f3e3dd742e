"""A MUS tool with a planted fault, which `--fixed` switches off: after it drops a clause, it skips the next."""

import sys

IS_FIXED = "--fixed" in sys.argv


def has_model(clauses: list[list[int]]) -> bool:
    if not clauses or [] in clauses:
        return not clauses
    literal = min(clauses, key=len)[0]
    return has_model(given(literal, clauses)) or has_model(given(-literal, clauses))


def given(true: int, clauses: list[list[int]]) -> list[list[int]]:
    return [[literal for literal in clause if literal != -true] for clause in clauses if true not in clause]


with open(sys.argv[-1]) as file:
    _, *lines = map(str.split, file)
by_number = {number: list(map(int, words[:-1])) for number, words in enumerate(lines, 1)}
core = list(by_number)
for number in list(core) if IS_FIXED else core:
    if not has_model([by_number[other] for other in core if other != number]):
        core.remove(number)
print("v", *core, 0)
