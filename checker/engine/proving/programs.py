"""A verdict about a program holds only for the version that ran, and is never a proof."""

from collections.abc import Iterable
from pathlib import Path

from checker.engine.claims.claim import Claim
from checker.engine.claims.grounds import Grounds, Kind, Remark, remark
from checker.engine.claims.programs import Version, calls_a_program
from checker.engine.hunt.state import Hunt


def programs_of(hunt: Hunt) -> list[Remark]:
    """Return a remark with the version of each program that the claim ran, or none if it runs none."""
    if not (hunt.tally.programs or calls_a_program(hunt.claim.function)):
        return []
    folder = hunt.claim.file.resolve().parent
    versions = {_within(folder, path): digest for path, digest in sorted(hunt.tally.programs)}
    return [remark(Kind.PROGRAM, versions=versions)]


def changed_during(hunt: Hunt) -> Grounds | None:
    """Return the grounds for an error, if some of the hunt's runs were of a program that is no longer there."""
    if changed := _changed(hunt.tally.programs, Path()):
        return Grounds(f"{changed[0]} has changed since the hunt began; hunt again, without --resume")
    return None


def changed_since(claim: Claim, grounds: Grounds) -> list[str]:
    """Name the programs that have changed since a verdict was given on these grounds."""
    remarks = (each for each in grounds.remarks if each.kind is Kind.PROGRAM)
    versions = (Version(*item) for each in remarks for item in each.facts["versions"].items())
    return _changed(versions, claim.file.resolve().parent)


def _changed(versions: Iterable[Version], folder: Path) -> list[str]:
    return sorted({Path(version.path).name for version in versions if version.has_changed(folder)})


def _within(folder: Path, path: str) -> str:
    """Make a path relative if it is inside the folder, so that a record can move with its project."""
    return str(Path(path).relative_to(folder)) if Path(path).is_relative_to(folder) else path
