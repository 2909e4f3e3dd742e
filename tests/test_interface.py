"""The public names: each has an example that runs, and the papers need no others."""

import ast
import doctest
import inspect
import re
from fractions import Fraction
from pathlib import Path

import pytest
from numpy.random import default_rng

import checker
from checker.problems.cnf import formula
from tests.support import ROOT

PUBLIC = {name: getattr(checker, name) for name in checker.__all__}
TYPE_ALIASES = {"Assignment", "Clause", "Order"}  # They can have no docstring, so their module's shows them.
PAPER_FILES = sorted([*ROOT.glob("properties/**/*.py"), *ROOT.glob("examples/bounded_resolution/*.py")])
FIRST_RELEASE = [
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


def run_examples(name, names):
    text = inspect.getdoc(formula if name in TYPE_ALIASES else PUBLIC[name])
    assert ">>>" in text
    examples, report = doctest.DocTestParser().get_doctest(text, names, name, None, 0), []
    assert not doctest.DocTestRunner().run(examples, out=report.append, clear_globs=False).failed, report[0]
    return examples.globs


@pytest.mark.parametrize("name", PUBLIC)
def test_every_public_name_has_an_example_that_runs(project, name):
    names = {**PUBLIC, "Path": Path, "Fraction": Fraction, "default_rng": default_rng, "__name__": "example"}
    run_examples(name, run_examples("Walk", names))  # The examples about chains use the walk that it defines.


def test_no_name_of_the_first_release_is_gone():
    assert set(FIRST_RELEASE) <= set(PUBLIC)


def imports_of_checker(file):
    for node in ast.walk(ast.parse(file.read_text())):
        if isinstance(node, ast.Import):
            yield from (
                alias.name for alias in node.names if alias.name.startswith(("checker", "properties"))
            )
        elif isinstance(node, ast.ImportFrom) and (node.module or "").startswith(("checker", "properties")):
            yield from (f"{node.module}.{alias.name}".removeprefix("checker.") for alias in node.names)


def test_papers_import_only_public_names():
    assert {name for file in PAPER_FILES for name in imports_of_checker(file)} <= set(PUBLIC)


def test_no_papers_algorithm_asks_for_ground_truth():
    files = ROOT.glob("properties/*/algorithms/*.py")
    truth = {"is_satisfiable", "certify", "models", "most_satisfiable", "exact_solution"}
    truth |= {"count_models", "least_cost"}
    assert not [file for file in files if truth & set(imports_of_checker(file))]


def test_the_engine_names_no_paper():
    names = re.compile(
        "m[uü]ller|prunescu|pagnis|dumitrescu|gasarch|sch(oe|ö)ning|papadimitriou", re.IGNORECASE
    )
    files = [file for file in ROOT.glob("checker/**/*.*") if "__pycache__" not in file.parts]
    assert not [file for file in files if names.search(file.read_text())]


def test_no_module_hides_a_public_name():
    assert not {path.stem for path in (ROOT / "checker").iterdir()} & set(checker.__all__)
