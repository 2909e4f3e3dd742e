"""Wire the subcommands together, and turn errors into one line and an exit status."""

import io
import sys
import traceback
from importlib.metadata import version
from typing import Annotated

import typer

from checker.cli import encode, fuzz, hunt, listing, measure, odds, replay, report, show, shrink, solve
from checker.errors import InputError, OracleError
from checker.report.text import plain
from checker.solvers.reply import UnclearOutputError
from checker.trial.guard import Status

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command("list")(listing.list_claims)
app.command()(hunt.hunt)
app.command()(replay.replay)
app.command()(show.show)
app.command()(report.report)
app.command()(solve.solve)
app.command()(odds.odds)
app.command()(fuzz.fuzz)
app.command()(shrink.shrink)
app.command()(measure.measure)
app.command()(encode.encode)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"checker {version('checker')}")
        raise typer.Exit


@app.callback()
def _checker(
    _: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None:
    """Put claims about SAT algorithms on trial.

    Exit status: 0 all as expected, 1 a surprise, 2 bad input, 3 an error or an unsettled claim.
    """


def main() -> None:
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):  # Not every console can show ¬ and ∨.
            stream.reconfigure(errors="backslashreplace")
    try:
        app(prog_name="checker")
    except (InputError, OSError, OracleError, UnclearOutputError) as error:
        print(f"error: {plain(str(error))}", file=sys.stderr)
        sys.exit(Status.BAD_INPUT if isinstance(error, InputError | OSError) else Status.UNSETTLED)
    except Exception:  # Python's own status for this is 1, which here would mean a refutation.
        traceback.print_exc()
        sys.exit(Status.UNSETTLED)
