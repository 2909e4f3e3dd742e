"""A MaxSAT solver with a planted fault, which `--fixed` switches off: a repeated clause keeps only its last weight."""

import sys

IS_FIXED = "--fixed" in sys.argv
HARD = float("inf")

Problem = list[tuple[frozenset[int], float]]


def search(problem: Problem, cost: float, best: float) -> float:
    cost += sum(weight for clause, weight in problem if not clause)
    left = [(clause, weight) for clause, weight in problem if clause]
    if cost >= best or not left:
        return min(cost, best)
    literal = min(left[0][0])
    for true in literal, -literal:
        rest = [(clause - {-true}, weight) for clause, weight in left if true not in clause]
        best = search(rest, cost, best)
    return best


weights: dict[frozenset[int], float] = {}
with open(sys.argv[-1]) as file:
    for first, *literals, _ in map(str.split, file):
        clause = frozenset(map(int, literals))
        earlier = weights.get(clause, 0) if IS_FIXED else 0
        weights[clause] = earlier + (HARD if first == "h" else int(first))
optimum = search(list(weights.items()), 0, HARD)
print("s UNSATISFIABLE" if optimum == HARD else f"o {optimum}\ns OPTIMUM FOUND")
sys.exit(20 if optimum == HARD else 30)
