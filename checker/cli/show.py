"""`checker show`."""

import os
import sys
from contextlib import redirect_stdout
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from checker.archive.reading import read_record
from checker.archive.replay import Standing, replay
from checker.cli.options import DEFAULT_ARCHIVE, Archive, AsJson, OwnClaims, print_json
from checker.engine.claim import Claim
from checker.errors import InputError
from checker.fuzzing.faults import parse_id
from checker.fuzzing.subject import solver_claim
from checker.report.dossier import dossier_of
from checker.report.outline import panels_of
from checker.report.summary import nature
from checker.report.terminal import heading, indented
from checker.report.text import plain
from checker.trial.guard import REPLAY_STATUS, Status
from checker.trial.selection import find_claim


def show(
    subject: Annotated[
        str, typer.Argument(metavar="ID-or-FILE", help="A claim's id, or a stored counterexample.")
    ],
    claims: OwnClaims = None,
    archive: Archive = DEFAULT_ARCHIVE,
    as_json: AsJson = False,
) -> None:
    """Explain a verdict or a counterexample, step by step."""
    is_file = os.path.isfile(subject) or Path(subject).suffix in (".json", ".cnf", ".drat")
    file = Path(subject).with_suffix(".json") if Path(subject).suffix in (".cnf", ".drat") else Path(subject)
    claim = _claim(read_record(file)["claim"] if is_file else subject, claims or [])
    dossier, status = dossier_of(claim, archive, [file] if is_file else None), Status.AS_EXPECTED
    with redirect_stdout(sys.stderr):
        if dossier.exhibit and not parse_id(claim.id):
            outcome = replay(dossier.exhibit.file, lambda _: claim)
            status = REPLAY_STATUS[outcome.standing]
            note = "The case below was replayed just now, and breaks the claim."
            dossier = replace(
                dossier,
                warnings=[
                    *dossier.warnings,
                    note if outcome.standing is Standing.CONFIRMED else outcome.message,
                ],
            )
        panels = panels_of(dossier)
    facts = {
        "statement": claim.statement,
        "source": claim.source,
        "reading": claim.reading,
        "scope": dossier.scope,
        "meaning": nature(claim) if dossier.verdict == "refuted" else "",
        "recorded by": dossier.provenance,
    }
    if as_json:
        sections = {panel.title: panel.lines for panel in panels}
        print_json(
            {
                "id": claim.id,
                "verdict": dossier.verdict,
                **facts,
                "notes": dossier.warnings,
                "sections": sections,
            }
        )
        raise typer.Exit(status)
    heading(dossier.verdict, claim.id)
    indented([*(f"{name}: {text}" for name, text in facts.items() if text), *dossier.warnings])
    for panel in panels:
        margin = "" if panel is panels[-1] else "    "  # The snippet must paste into Python as it stands.
        print(f"\n{panel.title}:", *(margin + plain(line) for line in panel.lines), sep="\n")
    raise typer.Exit(status)


def _claim(claim_id: str, paths: list[Path]) -> Claim:
    if finding := parse_id(claim_id):
        return solver_claim(finding)
    try:
        return find_claim(claim_id, *paths)
    except InputError as error:
        raise InputError(f"{error} Give your own claims with --claims.") from None
