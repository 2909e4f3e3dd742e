"""`checker replay`."""

import os
import sys
from collections import Counter
from contextlib import redirect_stdout
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Annotated

import typer

from checker.cli.options import DEFAULT_ARCHIVE, ArchiveFolder, AsJson, OwnClaims, Patience, print_json
from checker.cli.solver_options import (
    DiscoverOptions,
    Memory,
    NormalStatus,
    OwnOptions,
    SatOutput,
    Stdin,
    StrictProofs,
    Timeout,
    UnsatOutput,
)
from checker.discovery import BUNDLED_ARCHIVE
from checker.engine.archive.fixed import mark_fixed
from checker.engine.archive.origins import note_on_origin
from checker.engine.archive.replay import Replay, ReplayResult
from checker.engine.archive.replay import replay as replay_file
from checker.engine.archive.store import check_writable, stored_files
from checker.engine.claims.selection import bundled_claims, claims_at, distinct
from checker.engine.claims.watchdog import DEFAULT_PATIENCE, Watchdog
from checker.engine.hunt.result import REPLAY_STATUS, Status, gravest
from checker.errors import InputError
from checker.files import short_path
from checker.fuzz.discovering import with_listed_options
from checker.fuzz.faults import ABSENT_DELETION
from checker.fuzz.replaying import findings_among, replay_finding
from checker.fuzz.tested import Tested
from checker.problems.cnf.certificate import SUFFIXES
from checker.report.terminal import heading, indented, warn
from checker.report.text import fact_lines
from checker.solvers.spec import DEFAULT_TIMEOUT, parse_conventions, parse_solver
from checker.words import counted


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
    memory: Memory = None,
    own_options: OwnOptions = None,
    discover_options: DiscoverOptions = False,
    strict_proofs: StrictProofs = False,
    sat_output: SatOutput = None,
    unsat_output: UnsatOutput = None,
    normal_status: NormalStatus = None,
    patience: Patience = DEFAULT_PATIENCE,
    archive: ArchiveFolder = DEFAULT_ARCHIVE,
    marking: Annotated[
        bool, typer.Option("--mark-fixed", help="Keep the cases that no longer fail as regression tests.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Re-check stored counterexamples; by default, the whole archive."""
    own = distinct(claim for path in claims or [] for claim in claims_at(path))
    known = {claim.id: claim for claim in [*bundled_claims(), *own]}
    files, replays = _files_to_mark(paths, archive) if marking else _files(paths, archive), []
    findings, conventions = findings_among(files), parse_conventions(sat_output, unsat_output, normal_status)
    spec = parse_solver([solver], timeout, stdin, None, memory, own_options, conventions) if solver else None
    if spec and discover_options:
        spec = with_listed_options(spec)
    # An archive may hold findings about several solvers. If none bears this one's name, all are tried on it.
    names = {finding.solver for finding in findings.values()}
    names = {spec.name} if spec and spec.name in names else names
    tested = Tested(spec, strict_about=(ABSENT_DELETION,) if strict_proofs else ()) if spec else None
    if tested:
        tested.running()  # So that a solver which cannot be loaded is refused at once.

    given = set(files)

    @cache
    def replayed(file: Path) -> Replay:
        with redirect_stdout(sys.stderr):
            if finding := findings.get(file) if file in given else findings_among([file]).get(file):
                return replay_finding(
                    file, finding, tested if finding.solver in names else None, marking=marking
                )
            return replay_file(file, known.get, Watchdog(patience).examine)

    for file in files:
        outcome = replayed(file)
        note = note_on_origin(outcome, replayed)
        if marking and outcome.result is ReplayResult.STALE:
            check_writable(file.parent)
            mark_fixed(file)
            outcome = replace(outcome, result=ReplayResult.FIXED, message=f"{file}: now marked fixed")
        if note:
            outcome = replace(outcome, message=f"{outcome.message}; {note}")
        replays.append(outcome)
        if not as_json:
            heading(outcome.result, outcome.message, width=10)
            indented(fact_lines(outcome.counterexample.observed) if paths and outcome.counterexample else [])
    if as_json:
        print_json(
            [
                {
                    "file": os.path.abspath(r.file),
                    "claim": r.claim_id,
                    "result": r.result,
                    "message": r.message,
                }
                for r in replays
            ]
        )
    else:
        counts = Counter(outcome.result for outcome in replays)
        print(
            f"{counted(len(replays), 'file')}: "
            + ", ".join(f"{counts[s]} {s}" for s in ReplayResult if counts[s])
        )
    status = gravest(REPLAY_STATUS[outcome.result] for outcome in replays)
    for file in _named_and_skipped(paths or [], replays):
        warn(f"{file} was named, and was not checked")
        status = gravest([status, Status.BAD_INPUT])
    if marking and not any(outcome.result is ReplayResult.FIXED for outcome in replays):
        warn("nothing was marked fixed: only a case that is run and no longer fails can be")
        status = status or Status.SURPRISE
    raise typer.Exit(status)


def _named_and_skipped(paths: list[Path], replays: list[Replay]) -> list[Path]:
    named = {os.path.realpath(_record_of(path)) for path in paths}
    skipped = (outcome.file for outcome in replays if outcome.result is ReplayResult.SKIPPED)
    return [file for file in skipped if os.path.realpath(file) in named]


def _record_of(file: Path) -> Path:
    """The .cnf or .drat stands for the file that it lies beside."""
    return file.with_suffix(".json") if file.suffix in SUFFIXES else file


def _files_to_mark(paths: list[Path] | None, archive: Path) -> list[Path]:
    """A file brings the others of its claim with it, such as the case that it was shrunk from."""
    files = _files(paths or [archive], archive)
    folders = dict.fromkeys(file.parent for file in files if "." in file.parent.name)
    return _files([*files, *filter(stored_files, folders)], archive)


def _files(paths: list[Path] | None, archive: Path) -> list[Path]:
    if not paths and archive != DEFAULT_ARCHIVE and not archive.is_dir():
        raise InputError(f"{archive}: no such folder")
    files: list[Path] = []
    for path in paths or [archive, Path(short_path(BUNDLED_ARCHIVE))]:
        if os.path.isdir(path) or not paths:
            files += stored_files(path)
        else:
            files.append(_record_of(path))
    if not files:
        raise InputError(f"no counterexample file in {', '.join(map(str, paths or [archive]))}")
    return list({os.path.realpath(file): file for file in files}.values())
