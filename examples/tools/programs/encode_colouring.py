"""An encoder of graph colouring with a planted fault, which `--fixed` switches off.

To break symmetry it gives vertices 1 and 2 different colours, even if no edge joins them.
"""

import sys

IS_FIXED = "--fixed" in sys.argv
COLOURS = int(sys.argv[-1])


def has(vertex: int, colour: int) -> int:
    return (vertex - 1) * COLOURS + colour + 1


header, *lines = map(str.split, sys.stdin)
vertices, edges = int(header[2]), [(int(a), int(b)) for _, a, b in lines]
clauses = [[has(vertex, colour) for colour in range(COLOURS)] for vertex in range(1, vertices + 1)]
clauses += [[-has(a, colour), -has(b, colour)] for a, b in edges for colour in range(COLOURS)]
may_break_symmetry = (1, 2) in edges if IS_FIXED else vertices >= 2
if may_break_symmetry:
    clauses += [[has(1, 0)], [has(2, 1)], [-has(2, 0)], [-has(1, 1)]]
print("p cnf", vertices * COLOURS, len(clauses))
for clause in clauses:
    print(*clause, 0)
