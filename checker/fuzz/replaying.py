"""Replay findings about solvers. The solver always comes from the user, never from the file."""

from collections.abc import Iterable
from pathlib import Path

from checker.engine.archive.fixed import is_marked_fixed
from checker.engine.archive.reading import read_record
from checker.engine.archive.replay import Replay, ReplayResult, replay
from checker.errors import InputError
from checker.fuzz.faults import NOTED, STATEMENTS, FindingId, parse_id
from checker.fuzz.solver import solver_claim
from checker.fuzz.tested import Tested


def findings_among(files: Iterable[Path]) -> dict[Path, FindingId]:
    findings = {}
    for file in files:
        try:
            if finding := parse_id(read_record(file)["claim"]):
                findings[file] = finding
        except InputError:
            continue  # Ordinary replay says what is wrong with it.
    return findings


def replay_finding(file: Path, finding: FindingId, tested: Tested | None, *, marking: bool) -> Replay:
    if tested is None:
        note = f"{file}: a finding about the solver {finding.solver}; give that solver with --solver"
        return Replay(file, ReplayResult.SKIPPED, note, str(finding))
    # A finding is not fixed if the solver now fails on its formula in another way.
    others = (
        [kind for kind in STATEMENTS if kind not in NOTED or kind in tested.strict_about]
        if marking or is_marked_fixed(file)
        else []
    )
    kinds = finding.kind, *others
    return replay(file, lambda _: solver_claim(finding, tested, kinds))
