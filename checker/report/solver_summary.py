"""The summary of a solver's hunt: its findings, what held in one line, and what was left unchecked."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from checker.engine.claims.grounds import Grounds, Kind
from checker.engine.claims.verdict import Verdict
from checker.engine.hunt.result import Result, Status, refutations
from checker.fuzz.faults import BAD_MODEL, parse_id
from checker.fuzz.tested import Tested
from checker.report.findings import print_finding, problems, what_went_wrong
from checker.report.scopes import notes_of, scope_of
from checker.report.summary import cut_short, details, scope
from checker.report.terminal import heading, indented
from checker.words import counted

_ON_THE_EFFORT = Kind.LEFT_OUT, Kind.CUT_SHORT, Kind.UNANSWERED


def print_outcome(results: Sequence[Result], printed: Collection[Path | None], *, verbose: bool) -> None:
    """Lead with the findings. Those whose files have been `printed` get one line each."""
    findings = refutations(results)
    held = [result for result in results if not (result.status or result in findings)]
    for result in findings:
        if result.file and result.file in printed:
            size = result.grounds.found.size if result.grounds.found else ""
            heading("finding", f"{result.id}: {what_went_wrong(result)} ({size})")
            indented(problems(result))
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


def advice(tested: Tested, results: Sequence[Result], counts: Counter[str]) -> Iterator[str]:
    """Say what a whole hunt left unchecked, and what to do about its findings."""
    failing = {finding.inputs for result in results if result.status and (finding := parse_id(result.id))}
    has_findings = bool(refutations(results))
    if has_findings and failing == {"layout"}:
        yield "The solver fails only on how the file is laid out. If it need not read that, pass --no-layouts."
    elif has_findings and not failing & {"tidy", "incremental"}:
        yield "The solver fails only on untidy input. If it need not accept that, pass --tidy."
    if not any(f".{BAD_MODEL}." in result.id for result in results):
        yield "The solver gave no model, so only its answers were checked."
    if counts["runs"] and (unused := [each for each in tested.methods if not counts[f"called {each}"]]):
        yield f"These methods were never called, or gave nothing to check: {', '.join(unused)}."
    if counts["slow"]:
        yield (
            f"{counted(counts['slow'], 'case')} outlasted --timeout, in line with the solver's own times, "
            "and went unjudged. Raise --timeout, or lower --max-variables."
        )
    if tested.corpus and not failing:
        remarks = (each for result in results for each in result.grounds.remarks if each.kind is Kind.FILES)
        answered = max((each.facts["count"] for each in remarks), default=0)
        yield f"It answered {answered:,} of the corpus's {counted(len(tested.corpus), 'file')}, within the limits."


def bottom_line(name: str, results: Sequence[Result], counts: Counter[str], was_stopped: bool) -> str:
    """Say whether the solver is broken, and how hard it was pushed."""
    effort = [counted(counts["runs"], "run")]
    if sizes := [result.largest["variables"] for result in results if result.largest]:
        effort[0] += f" on up to {counted(max(sizes), 'variable')}"
    nouns = {"solves": "incremental answer", "lemmas": "lemma"}
    effort += [f"{counted(counts[event], noun)} checked" for event, noun in nouns.items() if counts[event]]
    if findings := len(refutations(results)):
        return f"{name} is broken: {counted(findings, 'finding')} in {', '.join(effort)}."
    if was_stopped or any(result.status is Status.UNSETTLED for result in results):
        return f"{name} could not be judged in full: no fault in {', '.join(effort)}."
    return f"No fault was found in {name}: {', '.join(effort)}."


def _print_unsettled(results: Sequence[Result]) -> None:
    """One cause mostly leaves every claim on an input unsettled, so it is printed once."""
    alike: dict[tuple[Verdict, str, tuple[str, ...]], list[Result]] = {}
    for result in results:
        alike.setdefault((result.verdict, scope(result), tuple(result.problems)), []).append(result)
    for first, *others in alike.values():
        heading(first.verdict, first.id + (f", and {counted(len(others), 'other claim')}" if others else ""))
        indented(details(None, replace(first, shown=cut_short(first.shown))))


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
