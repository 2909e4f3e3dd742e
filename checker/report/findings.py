"""Print what `fuzz` and `shrink` found in a solver, with all that its author needs to see it again."""

from checker.engine.hunt.result import Result
from checker.engine.hunt.storing import NEW_REFUTATION
from checker.files import command, short_path
from checker.fuzz import faults
from checker.report.summary import cut_short, scope
from checker.report.terminal import heading, indented
from checker.report.text import fact_lines

_WHAT_WENT_WRONG = {
    faults.FALSE_POSITIVE: "It calls an unsatisfiable formula satisfiable",
    faults.FALSE_NEGATIVE: "It calls a satisfiable formula unsatisfiable",
    faults.BAD_MODEL: "Its model is wrong",
    faults.BAD_PROOF: "Its proof is wrong",
    faults.ABSENT_DELETION: "Its proof has a slip",
    faults.BAD_CORE: "Its failed assumptions are wrong",
    faults.BAD_PROPAGATION: "Its propagation is wrong",
    faults.REFUSAL: "It turns the file down",
    faults.CRASH: "It crashes",
    faults.TIME_OUT: "It gives no answer in time",
    faults.FLAKY: "It fails on one run and not on another",
}
_TOLD_ELSEWHERE = "fault", "last_lines", "place", "kind", "interface"


def print_finding(result: Result) -> None:
    """Print what went wrong, on which case, what the solver printed, and how to see it again."""
    heading(result.verdict, result.id)
    indented(finding_lines(result))
    print(flush=True)


def finding_lines(result: Result) -> list[str]:
    shown = cut_short(result.shown, ", in the file") if result.file else result.shown
    facts = {name: value for name, value in result.observed.items() if name not in _TOLD_ELSEWHERE}
    if _kind(result) in (faults.CRASH, faults.REFUSAL, faults.TIME_OUT):
        facts.pop("solver", None)
    lines = [what_went_wrong(result), scope(result).partition("; domain: ")[0]]
    lines += [f"  {line}" for line in [*shown, *fact_lines(facts)]]
    if last_lines := result.observed.get("last_lines"):
        lines += ["its last lines:", *(f"  | {line}" for line in last_lines)]
    if result.file:
        has_formula = result.case is not None and "formula" in result.case
        lines.append(f"file: {short_path(result.file.with_suffix('.cnf' if has_formula else '.json'))}")
        lines += [f"repeat: {result.repeat}"] if result.repeat else []
        lines.append("replay: " + command("replay", result.file, *result.replay_options))
    return [*lines, *problems(result)]


def _kind(result: Result) -> str:
    finding = faults.parse_id(result.id)
    return finding.kind if finding else ""


def what_went_wrong(result: Result) -> str:
    kind = _kind(result)
    detail = result.observed.get("solver" if kind in (faults.CRASH, faults.REFUSAL) else "fault")
    return f"{_WHAT_WENT_WRONG[kind]}: {detail}" if detail else _WHAT_WENT_WRONG[kind]


def problems(result: Result) -> list[str]:
    """That a solver's claim was expected to hold goes without saying."""
    return [f"! {problem}" for problem in result.problems if problem != NEW_REFUTATION]
