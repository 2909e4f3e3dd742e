"""The clause graph and the clause table: Prunescu, sections 2 and 3."""

from functools import cache, lru_cache
from itertools import combinations, product

from checker import Assignment, Bit, Clause, Formula, InputError, Order, all_of, any_of, clause_set

Support = tuple[int, ...]


def support(clause: Clause) -> Support:
    """Definition 2.2: the variables of a clause, in increasing order."""
    return tuple(sorted(set(map(abs, clause))))


def show_support(variables: Support) -> str:
    return "{" + ",".join(map(str, variables)) + "}"


@lru_cache(maxsize=64)
def supports(k: int, n: int) -> Order:
    """Definition 2.2: every set of k variables, in lexicographic order."""
    return tuple(combinations(range(1, n + 1), k))


@lru_cache(maxsize=8192)
def type_set(support: Support) -> tuple[Clause, ...]:
    """Definition 2.6: the 2^k clauses on one support."""
    return tuple(product(*((-variable, variable) for variable in support)))


def all_clauses(k: int, n: int) -> list[Clause]:
    """Definition 2.5."""
    return [clause for support in supports(k, n) for clause in type_set(support)]


def as_vertex(clause: Clause) -> Clause:
    """The graph does not see the order of a clause's literals."""
    return tuple(sorted(clause, key=abs))


def conflict(first: Clause, second: Clause) -> bool:
    """Definition 2.7: some variable is negated in one and positive in the other."""
    return any(-literal in second for literal in first)


@cache
def clause_table(k: int, n: int) -> dict[Assignment, tuple[Clause, ...]]:
    """Definition 3.2: a row for each assignment, holding its projection on each support."""
    return {
        assignment: tuple(
            tuple(assignment[variable - 1] for variable in support) for support in supports(k, n)
        )
        for assignment in type_set(tuple(range(1, n + 1)))
    }


@cache
def maximal_cliques(k: int, n: int) -> list[frozenset[Clause]]:
    """Those of the clause graph (Definition 2.8), by a general routine that knows nothing of the table."""
    import networkx

    graph = networkx.Graph()
    graph.add_nodes_from(all_clauses(k, n))
    graph.add_edges_from(pair for pair in combinations(graph.nodes, 2) if not conflict(*pair))
    return [frozenset(clique) for clique in networkx.find_cliques(graph)]


def has_both_signs(formula: Formula) -> bool:
    """Whether some variable of a 1-SAT instance occurs both negated and positive."""
    return any((-literal,) in formula.clauses for (literal,) in formula.clauses)


def compatible_part(formula: Formula) -> list[Clause]:
    """Return the formula's clauses, less each that conflicts with one kept before it."""
    clauses: list[Clause] = []
    for clause in map(as_vertex, formula.clauses):
        if not any(conflict(clause, kept) for kept in clauses):
            clauses.append(clause)
    return clauses


def share_a_row(clauses: list[Clause], k: int, n: int) -> bool:
    """Whether one row of the clause table holds them all."""
    return any(map(set(clauses).issubset, clause_table(k, n).values()))


def free_rows(formula: Formula, k: int) -> dict[Assignment, tuple[Clause, ...]]:
    """Return the rows that hold no clause of the formula."""
    instance = set(map(as_vertex, formula.clauses))
    return {
        point: row for point, row in clause_table(k, formula.variables).items() if instance.isdisjoint(row)
    }


def has_free_clique(formula: Formula, k: int) -> Bit:
    """Whether some maximal clique holds no clause of the formula."""
    has, cliques = clause_set(formula), maximal_cliques(k, formula.variables)
    return any_of(all_of(~has[clause] for clause in clique) for clique in cliques)


def with_full_support(formula: Formula) -> Formula:
    """Add every clause on the support of the formula's first clause."""
    return Formula(formula.variables, [*type_set(support(formula.clauses[0])), *formula.clauses])


def check_table_size(formula: Formula) -> None:
    """Refuse a formula whose 2^n rows would take too long to list. That ends a hunt's climb at no cost."""
    if formula.variables > 10:
        raise InputError("the rows and cliques of a formula are listed for at most 10 variables")
