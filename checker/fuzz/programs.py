"""Repeat a finding with nothing of checker, for a bug report: by a command, or by a short program."""

import shlex
import textwrap
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from checker.engine.domains.domain import Case
from checker.engine.hunt.result import Result
from checker.errors import InputError
from checker.files import replace_file, short_path
from checker.fuzz.tested import Tested
from checker.problems.cnf.calls import Call, Calls, highest_variable
from checker.solvers.command import Files, filled_in, with_places
from checker.solvers.options import as_keywords
from checker.solvers.spec import SolverSpec

COMPARISON = "print(is_satisfiable(formula))  # Compare your solver on formula.clauses."
"""The last line of the snippet for a formula, which needs no program."""

_ANY_CLASS = ["from your_module import Solver  # Put your class here."]
_WITH_PROOFS = [
    "if 'with_proof' in inspect.signature(Solver).parameters:",
    "    Solver = functools.partial(Solver, with_proof=True)",
]
_PYTHON = """

def solve(*assumptions, method="solve"):
    answer = getattr(solver, method)(assumptions=list(assumptions))
    if answer:
        print("satisfiable", solver.get_model() if hasattr(solver, "get_model") else [])
    elif answer is None:
        print("unknown")
    else:
        print("unsatisfiable", solver.get_core() if assumptions and hasattr(solver, "get_core") else [])


"""
_C = """\
#include <stdio.h>

void *ipasir_init(void), ipasir_release(void *), ipasir_add(void *, int), ipasir_assume(void *, int);
int ipasir_solve(void *), ipasir_val(void *, int), ipasir_failed(void *, int);

static void *solver;
static char seen[VARIABLES + 1];

static void add(const int *clause) {
  do ipasir_add(solver, *clause), seen[*clause < 0 ? -*clause : *clause] = 1; while (*clause++);
}

static void solve(const int *assumptions) {
  for (const int *at = assumptions; *at; at++) ipasir_assume(solver, *at), seen[*at < 0 ? -*at : *at] = 1;
  int status = ipasir_solve(solver);
  printf(status == 10 ? "satisfiable" : status == 20 ? "unsatisfiable" : "unknown");
  for (int v = 1; status == 10 && v <= VARIABLES; v++) if (seen[v]) printf(" %d", ipasir_val(solver, v));
  for (int v = 1; status == 10 && v <= VARIABLES; v++)
    if (seen[v] && ipasir_val(solver, -v) != ipasir_val(solver, v)) printf(" (%d for %d)", ipasir_val(solver, -v), -v);
  for (const int *at = assumptions; status == 20 && *at; at++) if (ipasir_failed(solver, *at)) printf(" %d", *at);
  puts("");
}

int main(void) {
  solver = ipasir_init();
"""


def program(case: Case, observed: Case) -> list[str]:
    """Return the program for a sequence of calls: in C if the solver was a library, and else in Python."""
    if "calls" not in case:
        return []
    if observed.get("interface") == "IPASIR":
        return _in_c(case["calls"], observed)
    return [*_ANY_CLASS, *_in_python(case["calls"], as_keywords(case.get("options", ())), observed)]


def with_commands(result: Result, tested: Tested) -> Result:
    """Add to a stored finding how to replay it, and how to repeat it. Any program for that is written beside it."""
    if not (result.file and result.case):
        return result
    file, case = result.file, result.case
    result = replace(result, replay_options=tested.spec.as_options(case["options"]))
    with suppress(OSError, InputError):  # The archive may be read-only.
        is_incremental = tested.running().solver.is_incremental
        repeat = _repeating(tested.spec, is_incremental, file, case, result.observed)
        return replace(result, repeat=repeat)
    return result


def _repeating(spec: SolverSpec, is_incremental: bool, file: Path, case: Case, observed: Case) -> str:
    if not spec.is_hosted:
        files = Files(Path(short_path(file.with_suffix(".cnf"))), Path("answer.txt"), Path("proof.out"))
        words = filled_in(with_places(spec.words, spec.stdin), files, case["options"])
        return shlex.join(words) + (f" < {shlex.quote(str(files.formula))}" if spec.stdin else "")
    script = file.with_suffix(".c" if spec.is_library else ".py")
    text = "\n".join([*_program_for(spec, is_incremental, case, observed), ""])
    if not spec.is_library:  # So that a tool which imports every module does not run the solver.
        text = 'if __name__ == "__main__":\n' + textwrap.indent(text, "    ")
    replace_file(script, text)
    if spec.is_library:
        library = spec.words[0] if "/" in spec.words[0] else f"./{spec.words[0]}"
        linked = [short_path(script), library, f"-Wl,-rpath,{Path(library).parent}"]
        return f"cc {shlex.join(linked)} -o repeat && ./repeat"
    return shlex.join(["python", short_path(script)])


def _program_for(spec: SolverSpec, is_incremental: bool, case: Case, observed: Case) -> list[str]:
    keywords = as_keywords(case["options"])
    if not is_incremental:
        clauses = list(map(list, case["formula"].clauses))
        return [*_loading(spec, "solve"), f"print(solve({clauses}{_spread(keywords, ', ')}))"]
    if "calls" in case:
        calls = case["calls"]
    else:
        calls = (*(Call("add", clause) for clause in case["formula"].clauses), Call("solve", ()))
    if spec.is_library:
        return _in_c(calls, observed)
    if "calls" in case or observed.get("solver") != "unsatisfiable" or "fault" not in observed:
        return [*_loading(spec, "Solver"), *_in_python(calls, keywords, observed)]
    *lines, ending = _in_python(calls, keywords, observed)
    return [
        "import functools, inspect",
        *_loading(spec, "Solver"),
        *_WITH_PROOFS,
        *lines,
        "print(solver.get_proof())",
        ending,
    ]


def _loading(spec: SolverSpec, name: str) -> list[str]:
    """Return the lines that give the user's function or class this name."""
    where, attribute = spec.words
    folder = str(Path(where).parent) if where.endswith(".py") else "."
    module = Path(where).stem if where.endswith(".py") else where
    return [
        "import importlib, operator, sys",
        "",
        f"sys.path.insert(0, {folder!r})",
        f"{name} = operator.attrgetter({attribute!r})(importlib.import_module({module!r}))",
    ]


def _in_python(calls: Calls, keywords: dict[str, object], observed: Case) -> list[str]:
    """Each call that asks prints one line."""
    lines = [*_PYTHON.splitlines(), f"solver = Solver({_spread(keywords)})"]
    for number, (method, literals, conflicts) in enumerate(calls, 1):
        if conflicts:
            lines.append(f"getattr(solver, 'conf_budget', int)({conflicts})")
        call = {
            "add": f"solver.add_clause({list(literals)})",
            "solve": f"solve({', '.join(map(str, literals))})",
            "solve_limited": f"solve({''.join(f'{each}, ' for each in literals)}method='solve_limited')",
            "propagate": f"print(solver.propagate(assumptions={list(literals)}))",
        }[method]
        lines.append(f"{call}  # This one is wrong." if number == observed.get("call") else call)
    return [*lines, "getattr(solver, 'delete', int)()"]


def _in_c(calls: Calls, observed: Case) -> list[str]:
    lines = _C.replace("VARIABLES", str(highest_variable(calls))).splitlines()
    for number, call in enumerate(calls, 1):
        line = f"  {'solve' if call.asks else 'add'}((int[]){{{', '.join(map(str, (*call.literals, 0)))}}});"
        lines.append(f"{line} /* This one is wrong. */" if number == observed.get("call") else line)
    return [*lines, "  ipasir_release(solver);", "}"]


def _spread(keywords: dict[str, object], before: str = "") -> str:
    return f"{before}**{keywords!r}" if keywords else ""
