"""The report's contents, in no particular format."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from checker.engine.claim import Citation
from checker.engine.verdict import Verdict
from checker.fuzzing.faults import parse_id
from checker.report.dossier import NOT_RECORDED, Dossier
from checker.report.figures import Figure, figures_for
from checker.report.snippet import snippet
from checker.report.summary import nature

_FALLEN = {
    "substance": "Falls in substance",
    "unlabelled": "Refuted",
    "minor": "Slips and corners",
    "conceded": "The author's own remarks, confirmed",
    "ours": "Our own questions and readings, answered no",
}
_GROUPS = {**_FALLEN, "open": "Not settled", "stands": "Stands"}
VERDICTS = [*Verdict, NOT_RECORDED]

INTRODUCTION = (
    "Each verdict is computed, and is given with its scope. Refuted means that a stored case breaks the claim. "
    "Only proved means true everywhere; bounded means true up to a stated size, and sampled that none of the "
    "cases tried broke it. A verdict is about the reading stated with it. In the bundled claims, the readings and "
    "the labels slip, corner and substance are model-labelled."
)


@dataclass(frozen=True)
class Panel:
    title: str
    lines: Sequence[str]
    is_folded: bool = False


@dataclass(frozen=True)
class Group:
    title: str
    dossiers: list[Dossier]
    tally: str
    """Given in place of the claims' names, for a group too long to list."""


@dataclass(frozen=True)
class Section:
    title: str
    groups: list[Group]
    figures: list[Figure]


def sections_of(dossiers: Iterable[Dossier]) -> list[Section]:
    by_title: dict[str, list[Dossier]] = {}
    for dossier in dossiers:
        by_title.setdefault(_title(dossier), []).append(dossier)
    return [Section(title, _groups(members), figures_for(members)) for title, members in by_title.items()]


def place_of(dossier: Dossier) -> str:
    """Its place in the paper, and what its verdict means for the author."""
    claim = dossier.claim
    place = claim.source.place if isinstance(claim.source, Citation) else claim.source
    stance = (
        nature(claim) if dossier.verdict == Verdict.REFUTED else "our own claim" * (claim.stance == "ours")
    )
    return "; ".join(filter(None, [place, stance]))


def panels_of(dossier: Dossier) -> list[Panel]:
    if (exhibit := dossier.exhibit) is None:
        return []
    panels = [
        Panel("Counterexample", dossier.claim.domain.show(exhibit.case)),
        Panel("What was observed", exhibit.observed()),
        Panel("What is true", exhibit.truth()),
        Panel("Step by step", dossier.trace(), is_folded=True),
        Panel("To reproduce it", snippet(dossier.claim, exhibit), is_folded=True),
    ]
    return [panel for panel in panels if panel.lines]


def _title(dossier: Dossier) -> str:
    claim = dossier.claim
    if finding := parse_id(claim.id):
        return f"The solver {finding.solver}"
    return str(claim.source.paper) if isinstance(claim.source, Citation) else claim.file.name


def _group(dossier: Dossier) -> str:
    claim = dossier.claim
    if dossier.verdict != Verdict.REFUTED:
        return "stands" if dossier.verdict in (Verdict.PROVED, Verdict.BOUNDED, Verdict.SAMPLED) else "open"
    if claim.stance in ("conceded", "ours"):
        return claim.stance
    return "unlabelled" if not claim.expect else "substance" if claim.expect.kind == "substance" else "minor"


def _groups(dossiers: Sequence[Dossier]) -> list[Group]:
    groups = []
    for key, title in _GROUPS.items():
        if members := [dossier for dossier in dossiers if _group(dossier) == key]:
            counts = Counter(dossier.verdict for dossier in members)
            tally = ", ".join(f"{counts[verdict]} {verdict}" for verdict in VERDICTS if counts[verdict])
            groups.append(Group(title, members, "" if key in _FALLEN else tally))
    return groups
