"""Print what `fuzz` and `shrink` found in a solver: each finding in full, and what held in one line."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from pathlib import Path

from checker.engine.claims.grounds import Grounds, Kind
from checker.engine.claims.verdict import Verdict
from checker.engine.hunt.result import Result
from checker.engine.hunt.storing import NEW_REFUTATION
from checker.files import command, short_path
from checker.fuzz import faults
from checker.report.scopes import notes_of, scope_of
from checker.report.summary import details, scope
from checker.report.terminal import heading, indented
from checker.report.text import fact_lines
from checker.words import counted

_MOST_LINES_SHOWN = 16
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
_ON_THE_EFFORT = Kind.LEFT_OUT, Kind.CUT_SHORT, Kind.UNANSWERED


def print_finding(result: Result) -> None:
    """Print what went wrong, on which case, what the solver printed, and how to see it again."""
    heading(result.verdict, result.id)
    indented(finding_lines(result))
    print(flush=True)


def finding_lines(result: Result) -> list[str]:
    shown = _cut_short(result.shown, ", in the file") if result.file else result.shown
    facts = {name: value for name, value in result.observed.items() if name not in _TOLD_ELSEWHERE}
    if _kind(result) in (faults.CRASH, faults.REFUSAL, faults.TIME_OUT):
        facts.pop("solver", None)
    lines = [_what_went_wrong(result), scope(result).partition("; domain: ")[0]]
    lines += [f"  {line}" for line in [*shown, *fact_lines(facts)]]
    if last_lines := result.observed.get("last_lines"):
        lines += ["its last lines:", *(f"  | {line}" for line in last_lines)]
    if result.file:
        has_formula = result.case is not None and "formula" in result.case
        lines.append(f"file: {short_path(result.file.with_suffix('.cnf' if has_formula else '.json'))}")
        lines += [f"repeat: {result.repeat}"] if result.repeat else []
        lines.append("replay: " + command("replay", result.file, *result.replay_options))
    return [*lines, *_problems(result)]


def print_outcome(results: Sequence[Result], printed: Collection[Path | None], *, verbose: bool) -> None:
    """Lead with the findings. Those whose files have been `printed` get one line each."""
    findings = [result for result in results if result.verdict is Verdict.REFUTED]
    held = [result for result in results if not (result.status or result in findings)]
    for result in findings:
        if result.file and result.file in printed:
            size = result.grounds.found.size if result.grounds.found else ""
            heading("finding", f"{result.id}: {_what_went_wrong(result)} ({size})")
            indented(_problems(result))
        else:
            print_finding(result)
    _print_unsettled([result for result in results if result.status and result not in findings])
    for result in held if verbose else ():
        heading(result.verdict, result.id)
        indented(details(None, result))
    if held and not verbose:
        heading(
            "held", f"{counted(len(held), 'claim')}, on {_inputs_of(held)}; --verbose gives each one's scope"
        )
        indented(_notes(held))


def _print_unsettled(results: Sequence[Result]) -> None:
    """One cause mostly leaves every claim on an input unsettled, so it is printed once."""
    alike: dict[tuple[Verdict, str, tuple[str, ...]], list[Result]] = {}
    for result in results:
        alike.setdefault((result.verdict, scope(result), tuple(result.problems)), []).append(result)
    for first, *others in alike.values():
        heading(first.verdict, first.id + (f", and {counted(len(others), 'other claim')}" if others else ""))
        indented(details(None, replace(first, shown=_cut_short(first.shown))))


def _cut_short(shown: list[str], where: str = "") -> list[str]:
    if len(shown) <= _MOST_LINES_SHOWN:
        return shown
    return [*shown[:3], f"… and {counted(len(shown) - 3, 'more line')}{where}"]


def _notes(held: Sequence[Result]) -> list[str]:
    """Return each reason to trust what held less, once."""
    notes: dict[object, str] = {}
    for result in held:
        for each in result.grounds.remarks:
            alone = Grounds(remarks=[each])
            if each.kind in _ON_THE_EFFORT:
                words = scope_of(Verdict.REFUTED, alone)
                notes.setdefault((_inputs(result), words), f"note: on {_inputs(result)} input, {words}")
            for sentence in notes_of(alone):
                notes.setdefault(each.kind, f"note: {sentence}")
    return list(notes.values())


def _inputs_of(results: Sequence[Result]) -> str:
    *others, last = dict.fromkeys(map(_inputs, results))
    return f"{', '.join(others)} and {last} input" if others else f"{last} input"


def _inputs(result: Result) -> str:
    return result.id.rpartition(".")[2]


def _kind(result: Result) -> str:
    finding = faults.parse_id(result.id)
    return finding.kind if finding else ""


def _what_went_wrong(result: Result) -> str:
    kind = _kind(result)
    detail = result.observed.get("solver" if kind in (faults.CRASH, faults.REFUSAL) else "fault")
    return f"{_WHAT_WENT_WRONG[kind]}: {detail}" if detail else _WHAT_WENT_WRONG[kind]


def _problems(result: Result) -> list[str]:
    """That a solver's claim was expected to hold goes without saying."""
    return [f"! {problem}" for problem in result.problems if problem != NEW_REFUTATION]
