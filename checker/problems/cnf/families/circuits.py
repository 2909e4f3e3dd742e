"""Circuits in clauses, with a variable for each gate (Tseitin, "On the complexity of derivation").

Their gates, equivalences and long chains of propagation are what preprocessors look for.
"""

from collections.abc import Sequence
from random import Random

from checker.problems.cnf.families.parity import equation
from checker.problems.cnf.formula import Clause, Formula, unchecked

_KINDS = ("and", "xor", "ite")


def gate_clauses(kind: str, out: int, arguments: Sequence[int]) -> list[Clause]:
    """Return the clauses that make `out` the output of the gate."""
    if kind == "and":
        return [(out, *(-x for x in arguments)), *((-out, x) for x in arguments)]
    if kind == "xor":
        a, b = arguments
        return [(-out, a, b), (-out, -a, -b), (out, -a, b), (out, a, -b)]
    test, then, other = arguments
    return [(-out, -test, then), (out, -test, -then), (-out, test, other), (out, test, -other)]


class Circuit:
    """Gates on literals. It also computes each gate's value under one random input."""

    def __init__(self, rng: Random, inputs: int) -> None:
        self.rng, self.clauses = rng, list[Clause]()
        self.inputs = list(range(1, inputs + 1))
        self.values = [False, *(rng.random() < 0.5 for _ in self.inputs)]

    def is_true(self, literal: int) -> bool:
        return self.values[abs(literal)] == (literal > 0)

    def gate(self, kind: str, arguments: Sequence[int]) -> int:
        """Add a gate, and return its output."""
        out, values = len(self.values), list(map(self.is_true, arguments))
        self.clauses += gate_clauses(kind, out, arguments)
        if kind == "and":
            self.values.append(all(values))
        elif kind == "xor":
            self.values.append(values[0] != values[1])
        else:
            self.values.append(values[1] if values[0] else values[2])
        return out

    def either(self, *arguments: int) -> int:
        return -self.gate("and", [-x for x in arguments])

    def rewritten_gate(self, kind: str, arguments: Sequence[int]) -> int:
        """The same function, from other gates."""
        if kind == "and":
            return self.gate("and", [arguments[0], self.gate("and", arguments[1:])])
        test, then, other = (arguments[0], -arguments[1], arguments[1]) if kind == "xor" else arguments
        return self.either(self.gate("and", [test, then]), self.gate("and", [-test, other]))

    def formula(self) -> Formula:
        return unchecked(len(self.values) - 1, tuple(self.clauses))


def _random_gates(rng: Random, inputs: int, gates: int) -> list[tuple[str, list[int]]]:
    """Each gate takes inputs or earlier gates, which are numbered on from the inputs."""
    weights, reach = [rng.random() ** 2 + 0.05 for _ in _KINDS], max(4, int(inputs * 2 ** rng.uniform(-1, 4)))
    plan = []
    for last in range(inputs, inputs + gates):
        kind = rng.choices(_KINDS, weights)[0]
        arity = {"and": rng.choice((2, 2, 2, 3, 4)), "xor": 2, "ite": 3}[kind]
        chosen = rng.sample(range(max(1, last - reach), last + 1), arity)
        plan.append((kind, [rng.choice((v, -v)) for v in chosen]))
    return plan


def constrained_circuit(rng: Random, n: int) -> Formula:
    """Random gates, with values asked of the last ones: those of one input, or any."""
    circuit = Circuit(rng, inputs := max(4, min(n // 3, rng.randint(12, 55))))
    outputs = [circuit.gate(*each) for each in _random_gates(rng, inputs, max(1, n - inputs))]
    is_planted = rng.random() < 0.6
    for out in outputs[-max(1, int(inputs * rng.uniform(0.2, 1 if is_planted else 0.5))) :]:
        circuit.clauses.append(
            (out if (circuit.is_true(out) if is_planted else rng.random() < 0.5) else -out,)
        )
    return circuit.formula()


def miter(rng: Random, n: int) -> Formula:
    """A circuit differs from a rewritten copy of itself. It can only if one of the copy's gates was changed."""
    circuit = Circuit(rng, inputs := max(4, min(n // 6, rng.randint(8, 24))))
    plan = _random_gates(rng, inputs, max(2, n // 3))
    changed, rewriting = rng.randrange(len(plan)) if rng.random() < 0.4 else None, rng.uniform(0.1, 0.7)
    first, second = [0, *circuit.inputs], [0, *circuit.inputs]
    for at, (kind, arguments) in enumerate(plan):
        first.append(circuit.gate(kind, [first[x] if x > 0 else -first[-x] for x in arguments]))
        copied = [second[x] if x > 0 else -second[-x] for x in arguments]
        copied[0] *= -1 if at == changed else 1
        second.append((circuit.rewritten_gate if rng.random() < rewriting else circuit.gate)(kind, copied))
    outputs = list(zip(first, second, strict=True))[-rng.randint(1, min(8, len(plan))) :]
    circuit.clauses.append(tuple(circuit.gate("xor", pair) for pair in outputs))
    return circuit.formula()


def factoring(rng: Random, n: int) -> Formula:
    """A multiplier's output is given: a product, which has very few models, or a number near one."""
    bits = max(2, round((n / 6) ** 0.5))
    circuit = Circuit(rng, 2 * bits)
    columns: list[list[int]] = [[] for _ in range(2 * bits + 1)]
    for i, a in enumerate(circuit.inputs[:bits]):
        for j, b in enumerate(circuit.inputs[bits:]):
            columns[i + j].append(circuit.gate("and", [a, b]))
    wrong = rng.randrange(1, bits) if rng.random() < 0.5 else None
    for place, column in enumerate(columns[:-1]):
        while len(column) > 1:
            a, b = column.pop(0), column.pop(0)
            total, carry = circuit.gate("xor", [a, b]), circuit.gate("and", [a, b])
            if column:
                c = column.pop(0)
                total, carry = (
                    circuit.gate("xor", [total, c]),
                    circuit.either(carry, circuit.gate("and", [total, c])),
                )
            column.append(total)
            columns[place + 1].append(carry)
        circuit.clauses += [(out if circuit.is_true(out) != (place == wrong) else -out,) for out in column]
    return circuit.formula()


def definitions(rng: Random, circuit: Circuit, gates: int, equations: int) -> None:
    """Add random gates to a circuit, and equations modulo 2 that its values satisfy."""
    for kind, arguments in _random_gates(rng, len(circuit.values) - 1, gates):
        circuit.gate(kind, arguments)
    for _ in range(equations):
        row = rng.sample(range(1, len(circuit.values)), rng.randint(2, 4))
        circuit.clauses += equation(row, odd=sum(map(circuit.is_true, row)) % 2 == 1)
