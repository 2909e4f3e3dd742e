"""Print to a terminal. Text never passes through Rich's markup."""

import shutil
import sys
import textwrap
from collections.abc import Iterable, Mapping, Sequence

from rich.console import Console
from rich.text import Text

from checker.engine.claims.claim import Claim
from checker.engine.claims.selection import is_bundled
from checker.engine.hunt.result import Result, Status
from checker.files import command, short_path
from checker.papers.argument import Argument, Step
from checker.report.scopes import notes_of
from checker.report.summary import details, in_summary_order, mutant_lines, scope, totals
from checker.report.text import plain
from checker.report.wording import MARKS, bottom_line, lesser_faults, stance_of, standing_of, where_it_breaks
from checker.words import counted

_MOST_IN_FULL = 10  # Of the claims that no paper's bottom line sums up.
_STYLES = {
    "refuted": "bold red",
    "finding": "bold red",
    "held": "green",
    "error": "bold magenta",
    "inconclusive": "bold yellow",
    "proved": "bold green",
    "bounded": "green",
    "sampled": "cyan",
    "caught": "green",
    "survived": "bold red",
    "confirmed": "green",
    "fixed": "green",
    "fails again": "bold red",
    "refused": "bold red",
    "no longer fails": "bold red",
}


def heading(label: str, text: str, width: int = 9) -> None:
    line = Text.assemble((label.ljust(width - 1), _STYLES.get(label, "")), " ", plain(text))
    if sys.stdout.isatty():
        Console(soft_wrap=True).print(line)
    else:
        print(line.plain)


def indented(lines: Iterable[str], indent: int = 4) -> None:
    for line in map(plain, lines):
        # A command must stay on one line to be copied, and so must everything that goes to a pipe.
        if line.startswith(("replay: ", "repeat: ")) or not sys.stdout.isatty():
            print(" " * indent + line)
        else:
            margin, columns = " " * indent, max(40, shutil.get_terminal_size().columns)
            print(textwrap.fill(line, columns, initial_indent=margin, subsequent_indent=margin + "    "))


def warn(message: str) -> None:
    print(f"warning: {plain(message)}", file=sys.stderr)


def print_summary(
    claims: Mapping[str, Claim],
    results: Sequence[Result],
    arguments: Sequence[Argument] = (),
    *,
    verbose: bool = True,
) -> None:
    """Print surprises in full, and end with each paper's bottom line. `verbose` prints what that sums up too."""
    summed_up = {step.claim.id for argument in arguments for step in argument.steps if step.claim}
    others = [result for result in results if result.id not in summed_up]
    for result in in_summary_order(results):
        if (
            verbose
            or result.status
            or len(results) == 1
            or (result in others and len(others) <= _MOST_IN_FULL)
        ):
            lines = details(claims.get(result.id), result)
            heading(result.verdict, result.id)
            indented(lines)
            if len(lines) > 1:
                print()
        elif result in others:
            hint = " (with a note; see --verbose)" if notes_of(result.grounds) else ""
            heading(result.verdict, result.id + hint)
    for argument in arguments:
        _print_bottom_line(argument)
    print(totals(results))
    if arguments and not verbose and len(results) > 1:
        noted = sum(bool(notes_of(result.grounds)) for result in results if result.id in summed_up)
        notes = f", and the notes on {noted}" if noted else ""
        print(f"--verbose prints every verdict with its scope{notes}.")


def _print_bottom_line(argument: Argument) -> None:
    print(plain(argument.title))
    lines = [bottom_line(argument)]
    false = next((step for step in argument.main_results if step.standing.is_false), None)
    if broken := argument.first_break:
        spared = "" if argument.falling_with(broken) else ", but no main result falls with it"
        lines.append(f"The argument first breaks at {_name(broken)}{spared}.")
    elif false:
        lines.append(f"What fails is {_name(false)}.")
    indented([*lines, f"{lesser_faults(argument)} See: {_show_command(argument)}".strip()])


def _name(step: Step) -> str:
    return step.claim.id if step.claim else f"“{step.statement}”"


def _name_with_stance(step: Step) -> str:
    stance = stance_of(step)
    return f"{_name(step)} ({stance})" if stance else _name(step)


def _show_command(argument: Argument) -> str:
    claim = next(step.claim for step in argument.steps if step.claim)
    if is_bundled(claim):
        return command("show", (argument.paper and argument.paper.name) or claim.folder.name)
    files = {step.claim.file for step in argument.steps if step.claim}
    return command("show", short_path(claim.file if len(files) == 1 else claim.folder))


def print_argument(argument: Argument) -> None:
    """Print what became of a paper, on one screen."""
    print(plain(argument.title))
    indented([bottom_line(argument)], 0)
    for step in argument.main_results:
        name = f" ({step.claim.id})" if step.claim else ""
        indented([f"{MARKS[step.standing]} {standing_of(step)}: {step.place}: {step.statement}{name}"], 2)
    if broken := argument.first_break:
        indented([f"First broken step: {broken.place}: {broken.statement} ({_name(broken)})"], 0)
        falling = [step.claim.id if step.claim else step.place for step in argument.falling_with(broken)]
        indented([f"Falls with it: {', '.join(falling)}" if falling else where_it_breaks(argument)[-1]], 2)
    else:
        indented(where_it_breaks(argument), 0)
    if errors := argument.other_errors:
        print("Also false:" if argument.main_results else "False:")
        indented(map(_name_with_stance, errors), 2)
    if slips := argument.slips:
        print("Only slips, each with the repair that holds:")
        indented([f"{_name(step)} → {_name(step.repair)}" for step in slips if step.repair], 2)


def print_mutants(results: Sequence[Result]) -> None:
    labels = {Status.AS_EXPECTED: "caught", Status.SURPRISE: "survived"}
    for result in sorted(results, key=lambda result: not result.status):
        heading(labels.get(result.status, "error"), result.id)
        indented(mutant_lines(result) or [scope(result)])
    uncaught = [result.id for result in results if result.status]
    ending = f"Not all caught: {', '.join(uncaught)}." if uncaught else "No mutant survived."
    print(plain(f"Mutants of {counted(len(results), 'claim')}. {ending}"))
