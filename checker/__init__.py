"""Put claims about SAT algorithms on trial. The names in `__all__` are the stable interface."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from checker.chains.odds import Odds, chance, success
    from checker.chains.simulation import simulate
    from checker.chains.unfolding import Chain, reachable, unfold
    from checker.chains.walk import Walk
    from checker.claims.bits import Bit, all_of, any_of, closure
    from checker.claims.claim import claim, refuted
    from checker.claims.evaluate import assume, compare, observe
    from checker.claims.every_formula import clause_set, every_formula
    from checker.claims.mutant import mutant
    from checker.claims.selection import find_claim
    from checker.claims.symbolic import Query, Symbolic
    from checker.claims.unknown_formula import UnknownFormula
    from checker.cnf.dimacs import read_dimacs
    from checker.cnf.families.drawing import random_formulas
    from checker.cnf.formula import Assignment, Clause, Formula, Order, satisfies, used_variables
    from checker.cnf.reductions import compact
    from checker.cnf.symmetric import sign_pattern_formula
    from checker.compiler import compiled
    from checker.domains.arguments import assignments, choices
    from checker.domains.codes import codes
    from checker.domains.domain import Domain
    from checker.domains.formula_options import formulas, ordered_formulas
    from checker.domains.formulas import Formulas
    from checker.domains.given import given
    from checker.domains.graphs import graphs
    from checker.domains.integers import integers
    from checker.domains.markov_chains import markov_chains
    from checker.domains.partite_graphs import partite_graphs
    from checker.domains.set_systems import set_systems
    from checker.domains.sign_patterns import with_sign_patterns
    from checker.domains.strategies import formula_strategy
    from checker.domains.union import one_of
    from checker.errors import InputError
    from checker.graph_theory.graph import Graph
    from checker.hunt.annealing import maximise
    from checker.papers.algorithms import Answer, algorithm, check_limits
    from checker.papers.figures import Figure, figure
    from checker.papers.measurements import Setup, Table, measurement
    from checker.papers.paper import Paper
    from checker.papers.settings import Setting
    from checker.proofs.model import Model
    from checker.proofs.plan import ProofPlan
    from checker.truth.exactly_one import exact_solution
    from checker.truth.maxsat import most_satisfiable
    from checker.truth.oracle import certify, is_satisfiable
    from checker.truth.table import models, truth_table

__all__ = [
    "Answer",
    "Assignment",
    "Bit",
    "Chain",
    "Clause",
    "Domain",
    "Figure",
    "Formula",
    "Formulas",
    "Graph",
    "InputError",
    "Model",
    "Odds",
    "Order",
    "Paper",
    "ProofPlan",
    "Query",
    "Setting",
    "Setup",
    "Symbolic",
    "Table",
    "UnknownFormula",
    "Walk",
    "algorithm",
    "all_of",
    "any_of",
    "assignments",
    "assume",
    "certify",
    "chance",
    "check_limits",
    "choices",
    "claim",
    "clause_set",
    "closure",
    "codes",
    "compact",
    "compare",
    "compiled",
    "every_formula",
    "exact_solution",
    "figure",
    "find_claim",
    "formula_strategy",
    "formulas",
    "given",
    "graphs",
    "integers",
    "is_satisfiable",
    "markov_chains",
    "maximise",
    "measurement",
    "models",
    "most_satisfiable",
    "mutant",
    "observe",
    "one_of",
    "ordered_formulas",
    "partite_graphs",
    "random_formulas",
    "reachable",
    "read_dimacs",
    "refuted",
    "satisfies",
    "set_systems",
    "sign_pattern_formula",
    "simulate",
    "success",
    "truth_table",
    "unfold",
    "used_variables",
    "with_sign_patterns",
]

# Names load on first use, so that a command or a worker imports only what it needs.
_HOMES = {
    "chains.odds": ["Odds", "chance", "success"],
    "chains.simulation": ["simulate"],
    "chains.unfolding": ["Chain", "reachable", "unfold"],
    "chains.walk": ["Walk"],
    "claims.bits": ["Bit", "all_of", "any_of", "closure"],
    "claims.every_formula": ["clause_set", "every_formula"],
    "claims.claim": ["claim", "refuted"],
    "claims.evaluate": ["assume", "compare", "observe"],
    "claims.mutant": ["mutant"],
    "claims.selection": ["find_claim"],
    "claims.symbolic": ["Query", "Symbolic"],
    "claims.unknown_formula": ["UnknownFormula"],
    "cnf.dimacs": ["read_dimacs"],
    "cnf.families.drawing": ["random_formulas"],
    "cnf.formula": ["Assignment", "Clause", "Formula", "Order", "satisfies", "used_variables"],
    "cnf.reductions": ["compact"],
    "cnf.symmetric": ["sign_pattern_formula"],
    "compiler": ["compiled"],
    "domains.arguments": ["assignments", "choices"],
    "domains.codes": ["codes"],
    "domains.domain": ["Domain"],
    "domains.formulas": ["Formulas"],
    "domains.formula_options": ["formulas", "ordered_formulas"],
    "domains.graphs": ["graphs"],
    "graph_theory.graph": ["Graph"],
    "domains.given": ["given"],
    "domains.integers": ["integers"],
    "domains.markov_chains": ["markov_chains"],
    "domains.partite_graphs": ["partite_graphs"],
    "domains.set_systems": ["set_systems"],
    "domains.sign_patterns": ["with_sign_patterns"],
    "domains.strategies": ["formula_strategy"],
    "domains.union": ["one_of"],
    "errors": ["InputError"],
    "hunt.annealing": ["maximise"],
    "papers.algorithms": ["Answer", "algorithm", "check_limits"],
    "papers.figures": ["Figure", "figure"],
    "papers.measurements": ["Setup", "Table", "measurement"],
    "papers.paper": ["Paper"],
    "papers.settings": ["Setting"],
    "proofs.model": ["Model"],
    "proofs.plan": ["ProofPlan"],
    "truth.exactly_one": ["exact_solution"],
    "truth.maxsat": ["most_satisfiable"],
    "truth.oracle": ["certify", "is_satisfiable"],
    "truth.table": ["models", "truth_table"],
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"checker.{home}"), name)
        raise AttributeError(f"module 'checker' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return list(__all__)
