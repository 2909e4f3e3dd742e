"""`checker replay`."""

import os
import sys
from collections import Counter
from contextlib import closing, nullcontext, redirect_stdout
from pathlib import Path
from typing import Annotated

import typer

from checker.archive.replay import Standing
from checker.archive.replay import replay as replay_file
from checker.archive.store import stored_files
from checker.cli.options import DEFAULT_ARCHIVE, Archive, AsJson, OwnClaims, Patience, print_json
from checker.cli.solver_options import Stdin, Timeout
from checker.cnf.notation import counted
from checker.discovery import BUNDLED_ARCHIVE
from checker.engine.watchdog import DEFAULT_PATIENCE, Watchdog
from checker.errors import InputError
from checker.files import short_path
from checker.fuzzing.replaying import findings_among, replay_finding
from checker.fuzzing.subject import Subject
from checker.report.terminal import heading, indented
from checker.report.text import fact_lines
from checker.solvers.spec import DEFAULT_TIMEOUT, parse_solver
from checker.trial.guard import REPLAY_STATUS, gravest
from checker.trial.selection import bundled_claims, claims_at, distinct


def replay(
    paths: Annotated[
        list[Path] | None,
        typer.Argument(metavar="[PATH]...", readable=False, help="Stored files, or folders of them."),
    ] = None,
    claims: OwnClaims = None,
    solver: Annotated[
        str | None,
        typer.Option("--solver", metavar="SOLVER", help="The solver that findings of `fuzz` are about."),
    ] = None,
    stdin: Stdin = False,
    timeout: Timeout = DEFAULT_TIMEOUT,
    patience: Patience = DEFAULT_PATIENCE,
    archive: Archive = DEFAULT_ARCHIVE,
    as_json: AsJson = False,
) -> None:
    """Re-check stored counterexamples; by default, the whole archive."""
    own = distinct(claim for path in claims or [] for claim in claims_at(path))
    known = {claim.id: claim for claim in [*bundled_claims(), *own]}
    files, replays = _files(paths, archive), []
    findings, spec = findings_among(files), solver and parse_solver([solver], timeout, stdin)
    # An archive may hold findings about several solvers. If none bears this one's name, all are tried on it.
    names = {finding.solver for finding in findings.values()}
    names = {spec.name} if spec and spec.name in names else names
    with closing(Subject(spec)) if spec else nullcontext() as subject:
        for file in files:
            with redirect_stdout(sys.stderr):
                if finding := findings.get(file):
                    outcome = replay_finding(file, finding, subject if finding.solver in names else None)
                else:
                    outcome = replay_file(file, known.get, Watchdog(patience).examine)
            replays.append(outcome)
            if not as_json:
                heading(outcome.standing, outcome.message, width=10)
                indented(
                    fact_lines(outcome.counterexample.observed) if paths and outcome.counterexample else []
                )
    if as_json:
        print_json(
            [
                {
                    "file": os.path.abspath(r.file),
                    "claim": r.claim_id,
                    "result": r.standing,
                    "message": r.message,
                }
                for r in replays
            ]
        )
    else:
        counts = Counter(outcome.standing for outcome in replays)
        print(
            f"{counted(len(replays), 'file')}: "
            + ", ".join(f"{counts[s]} {s}" for s in Standing if counts[s])
        )
    raise typer.Exit(gravest(REPLAY_STATUS[outcome.standing] for outcome in replays))


def _files(paths: list[Path] | None, archive: Path) -> list[Path]:
    if not paths and archive != DEFAULT_ARCHIVE and not archive.is_dir():
        raise InputError(f"{archive}: no such folder")
    files: list[Path] = []
    for path in paths or [archive, Path(short_path(BUNDLED_ARCHIVE))]:
        if os.path.isdir(path) or not paths:
            files += stored_files(path)
        else:  # The .cnf or .drat stands for the file that it lies beside.
            files.append(path.with_suffix(".json") if path.suffix in (".cnf", ".drat") else path)
    if not files:
        raise InputError(f"no counterexample file in {', '.join(map(str, paths or [archive]))}")
    return list({os.path.realpath(file): file for file in files}.values())
