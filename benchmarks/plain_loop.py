"""The plain differential loop: random formulas, a reference solver and a model check."""

import random
import subprocess
import tempfile
import time

from pysat.solvers import Glucose4


def random_3cnf(rng: random.Random) -> tuple[int, list[list[int]]]:
    """Draw 3-CNF near the threshold, small enough to be solved quickly."""
    n = rng.randint(20, 180)
    count = round(n * rng.uniform(4.1, 4.4))
    return n, [[rng.choice((v, -v)) for v in rng.sample(range(1, n + 1), 3)] for _ in range(count)]


def random_circuit(rng: random.Random) -> tuple[int, list[list[int]]]:
    """Draw a Tseitin-encoded circuit of AND and XOR gates with a few late gates fixed."""
    n = rng.randint(20, 800)
    inputs = max(5, n // rng.randint(5, 15))
    clauses: list[list[int]] = []
    for g in range(inputs + 1, n + 1):
        a, b = (rng.choice((v, -v)) for v in rng.sample(range(1, g), 2))
        if rng.random() < 0.5:
            clauses += [[-g, a], [-g, b], [g, -a, -b]]
        else:
            clauses += [[-g, a, b], [-g, -a, -b], [g, -a, b], [g, a, -b]]
    outputs = rng.sample(range(n // 2, n + 1), rng.randint(1, inputs // 2))
    return n, clauses + [[rng.choice((g, -g))] for g in outputs]


def is_right(run: subprocess.CompletedProcess[str], clauses: list[list[int]]) -> bool:
    """Check the exit code against Glucose, and any model against the clauses."""
    with Glucose4(bootstrap_with=clauses) as reference:
        if run.returncode != (10 if reference.solve() else 20):
            return False
    lines = [line for line in run.stdout.splitlines() if line.startswith("v ")]
    model = {int(word) for line in lines for word in line.split()[1:]} - {0}
    return not lines or (
        all(-lit not in model for lit in model) and all(model.intersection(c) for c in clauses)
    )


def fails_on(command: list[str], n: int, clauses: list[list[int]]) -> bool:
    """Return whether the solver gives a wrong answer or a wrong model, or crashes. Slow is not wrong."""
    with tempfile.NamedTemporaryFile("w", suffix=".cnf") as file:
        file.write(f"p cnf {n} {len(clauses)}\n")
        file.writelines(" ".join(map(str, clause)) + " 0\n" for clause in clauses)
        file.flush()
        try:
            run = subprocess.run([*command, file.name], capture_output=True, text=True, timeout=5)
        except subprocess.TimeoutExpired:
            return False
    return not is_right(run, clauses)


def first_failure(
    command: list[str], seed: int, seconds: float, fixed: list[str] | None = None
) -> float | None:
    """Return the wall seconds until the first failure, or None. One that the `fixed` solver has too does not count."""
    rng = random.Random(seed)
    start = time.monotonic()
    while time.monotonic() < start + seconds:
        n, clauses = rng.choice((random_3cnf, random_circuit))(rng)
        if fails_on(command, n, clauses) and not (fixed and fails_on(fixed, n, clauses)):
            return time.monotonic() - start
    return None
