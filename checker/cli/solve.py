"""`checker solve`."""

from typing import Annotated

import typer

from checker.cli.options import AsJson, FormulaFile, Seed, Settings, print_json
from checker.cnf.dimacs import read_dimacs, source_name
from checker.cnf.formula import Assignment, Formula, model_fault
from checker.cnf.notation import counted
from checker.errors import InputError
from checker.registry import ALGORITHMS, look_up
from checker.registry.entry import Entry, Reply
from checker.registry.settings import read_settings
from checker.report.terminal import warn
from checker.truth.oracle import certify, is_satisfiable

_ANSWERS = {True: ("SATISFIABLE", 10), False: ("UNSATISFIABLE", 20), None: ("UNKNOWN", 0)}
_MOST_FREE_VARIABLES_LISTED = 100_000
_LITERALS_A_LINE = 20


def solve(
    file: FormulaFile,
    algorithm: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help=f"By default, certified ground truth. Or: {', '.join(ALGORITHMS)}."
        ),
    ] = None,
    settings: Settings = None,
    seed: Seed = 0,
    as_json: AsJson = False,
) -> None:
    """Run one algorithm on a formula. Exits 10 (satisfiable), 20 (unsatisfiable) or 0 (it gave up)."""
    entry = Entry(_ground_truth, is_ground_truth=True) if algorithm is None else look_up(algorithm)
    values = read_settings(entry.settings, settings or [])
    formula = read_dimacs(file, warn)
    try:
        reply = entry.run(formula, seed, **values)
    except InputError as refusal:
        raise InputError(f"{source_name(file)}: {algorithm}: {refusal}") from None
    objections = [] if entry.is_ground_truth else _objections(formula, reply)
    answer, status = _ANSWERS[reply.satisfiable]
    model = None if reply.model is None else _completed(reply.model, formula.variables)
    if as_json:
        comments = [*reply.comments, *objections]
        print_json(
            {"answer": answer.lower(), "model": model, "contradicted": bool(objections), "comments": comments}
        )
        raise typer.Exit(status)
    for comment in [*reply.comments, *objections]:
        print(f"c {comment}")
    print(f"s {answer}")
    if model is not None:
        for start in range(0, len(model) + 1, _LITERALS_A_LINE):
            ending = [0] if start + _LITERALS_A_LINE > len(model) else []
            print("v", *model[start : start + _LITERALS_A_LINE], *ending)
    raise typer.Exit(status)


def _ground_truth(formula: Formula, seed: int) -> Reply:
    answer = certify(formula)
    checked = "the model" if answer.proof is None else f"a DRAT proof of {counted(len(answer.proof), 'step')}"
    return Reply(answer.satisfiable, answer.model, [f"checked {checked}"])


def _objections(formula: Formula, reply: Reply) -> list[str]:
    objections = []
    if reply.model is not None:
        if not (fault := model_fault(formula, reply.model)):
            return []
        objections.append(f"ground truth contradicts this assignment: {fault}")
    if reply.satisfiable is not None and is_satisfiable(formula) != reply.satisfiable:
        truth = "satisfiable" if certify(formula).satisfiable else "unsatisfiable"
        objections.append(f"ground truth contradicts this answer: the formula is {truth}")
    return objections


def _completed(model: Assignment, variables: int) -> Assignment:
    """Scripts expect a value for every variable, so the free ones are listed as false."""
    if variables - len(model) > _MOST_FREE_VARIABLES_LISTED:
        return model
    true = set(model)
    return tuple(variable if variable in true else -variable for variable in range(1, variables + 1))
