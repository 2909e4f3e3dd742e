"""Put claims about SAT algorithms on trial. The names in `__all__` are the stable interface."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from checker.cnf.dimacs import read_dimacs
    from checker.cnf.formula import Assignment, Formula, Order, satisfies
    from checker.domains.companions import assignments, choices
    from checker.domains.formulas import formulas, ordered_formulas
    from checker.domains.given import given
    from checker.domains.integers import integers
    from checker.domains.set_systems import set_systems
    from checker.domains.strategies import formula_strategy
    from checker.domains.union import one_of
    from checker.engine.claim import Paper, claim, refuted
    from checker.engine.evaluate import assume, observe
    from checker.engine.mutant import mutant
    from checker.engine.proof import ProofPlan
    from checker.errors import InputError
    from checker.trial.selection import find_claim
    from checker.truth.oracle import certify, is_satisfiable

__all__ = [
    "Assignment",
    "Formula",
    "InputError",
    "Order",
    "Paper",
    "ProofPlan",
    "assignments",
    "assume",
    "certify",
    "choices",
    "claim",
    "find_claim",
    "formula_strategy",
    "formulas",
    "given",
    "integers",
    "is_satisfiable",
    "mutant",
    "observe",
    "one_of",
    "ordered_formulas",
    "read_dimacs",
    "refuted",
    "satisfies",
    "set_systems",
]

# Names load on first use, because pytest imports this package in every project, through the plugin.
_HOMES = {
    "cnf.dimacs": ["read_dimacs"],
    "cnf.formula": ["Assignment", "Formula", "Order", "satisfies"],
    "domains.companions": ["assignments", "choices"],
    "domains.formulas": ["formulas", "ordered_formulas"],
    "domains.given": ["given"],
    "domains.integers": ["integers"],
    "domains.set_systems": ["set_systems"],
    "domains.strategies": ["formula_strategy"],
    "domains.union": ["one_of"],
    "engine.claim": ["Paper", "claim", "refuted"],
    "engine.evaluate": ["assume", "observe"],
    "engine.mutant": ["mutant"],
    "engine.proof": ["ProofPlan"],
    "errors": ["InputError"],
    "trial.selection": ["find_claim"],
    "truth.oracle": ["certify", "is_satisfiable"],
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"checker.{home}"), name)
        raise AttributeError(f"module 'checker' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return list(__all__)
