"""A model counter with a planted fault, which `--fixed` switches off: it forgets the variables left unset."""

import sys

IS_FIXED = "--fixed" in sys.argv


def count(clauses: list[list[int]], unset: int) -> int:
    if [] in clauses:
        return 0
    if not clauses:
        return 1 << unset if IS_FIXED else 1
    literal = min(clauses, key=len)[0]
    return count(given(literal, clauses), unset - 1) + count(given(-literal, clauses), unset - 1)


def given(true: int, clauses: list[list[int]]) -> list[list[int]]:
    return [[literal for literal in clause if literal != -true] for clause in clauses if true not in clause]


with open(sys.argv[-1]) as file:
    header, *lines = map(str.split, file)
print("s mc", count([list(map(int, words[:-1])) for words in lines], int(header[2])))
