"""Müller's algorithm."""

from checker.algorithms.muller import check_size, muller
from checker.algorithms.support_orders import lexicographic, order_a, order_b
from checker.cnf.formula import Formula
from checker.errors import InputError
from checker.registry.entry import Entry, Reply, require_widths
from checker.registry.settings import words

_ORDERS = {"lex": lexicographic, "A": order_a, "B": order_b}


def _width(formula: Formula) -> int:
    k = max(1, len(formula.clauses[0])) if formula.clauses else 3
    require_widths(formula, k, k)
    if formula.variables <= k:
        raise InputError(
            f"outside this algorithm's domain: it needs more than k = {k} variables, to have two supports; "
            "declare an unused one in the header"
        )
    check_size(k, formula.variables)
    return k


def _muller(formula: Formula, seed: int, order: str) -> Reply:
    supports = _ORDERS[order](formula, _width(formula))
    run = muller(formula, supports)
    return Reply(run.accepts, comments=[f"processed {run.processed:,} of {len(supports):,} supports"])


ENTRIES = {"muller": Entry(_muller, {"order": words(*_ORDERS)})}
