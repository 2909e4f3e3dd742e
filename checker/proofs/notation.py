"""A z3 term as a mathematician would write it."""

import z3

from checker.proofs.model import Term

# Each operator's sign, and how tightly it binds.
_INFIX = {
    "=>": ("→", 2),
    "xor": ("⊕", 2),
    "or": ("∨", 3),
    "and": ("∧", 4),
    "=": ("=", 5),
    "distinct": ("≠", 5),
    "<": ("<", 5),
    "<=": ("≤", 5),
    ">": (">", 5),
    ">=": ("≥", 5),
    "+": ("+", 6),
    "-": ("−", 6),
    "*": ("·", 7),
    "/": ("/", 7),
    "div": ("div", 7),
    "mod": ("mod", 7),
    "^": ("^", 8),
}
_LOOSEST, _EQUIVALENCE, _TIGHTEST = 0, 1, 9


def show_term(term: Term, bound: tuple[str, ...] = (), within: int = _LOOSEST) -> str:
    """Write the term, in brackets if it binds less tightly than what it is `within`."""
    text, binding = _written(term, bound)
    return f"({text})" if binding < within else text


def _written(term: Term, bound: tuple[str, ...]) -> tuple[str, int]:
    if z3.is_quantifier(term):
        names = tuple(term.var_name(at) for at in range(term.num_vars()))
        typed = ", ".join(f"{name} ∈ {term.var_sort(at).name()}" for at, name in enumerate(names))
        return (
            f"{'∀' if term.is_forall() else '∃'} {typed}: {show_term(term.body(), bound + names)}",
            _LOOSEST,
        )
    if z3.is_var(term):
        return bound[-1 - z3.get_var_index(term)], _TIGHTEST
    name, parts = term.decl().name(), term.children()
    if not parts:
        return str(term), _INFIX["/"][1] if "/" in str(term) else _TIGHTEST
    if term.decl().kind() != z3.Z3_OP_UNINTERPRETED and (written := _operation(name, parts, bound)):
        return written
    return f"{name}({', '.join(show_term(part, bound) for part in parts)})", _TIGHTEST


def _operation(name: str, parts: list[Term], bound: tuple[str, ...]) -> tuple[str, int] | None:
    match name, parts:
        case "to_real" | "and" | "or" | "+", [only]:
            return _written(only, bound)
        case "not" | "-", [only]:
            return ("¬" if name == "not" else "−") + show_term(only, bound, _TIGHTEST), _TIGHTEST
        case "if", _:
            condition, first, second = (show_term(part, bound, _EQUIVALENCE) for part in parts)
            return f"if {condition} then {first} else {second}", _LOOSEST
        case "distinct", [_, _, _, *_]:
            return None
    if name not in _INFIX:
        return None
    sign, binding = ("↔", _EQUIVALENCE) if name == "=" and z3.is_bool(parts[0]) else _INFIX[name]
    is_associative = name in ("and", "or", "+")
    inner = binding if is_associative else binding + 1
    return f" {sign} ".join(show_term(part, bound, inner) for part in parts), binding
