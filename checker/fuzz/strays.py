"""A failure that is met on one kind of input, and belongs to a plainer kind. It must not be lost on the way.

The runs count such a case as an event, and the plainer input is then hunted once more, on those cases alone.
"""

import json
from collections import Counter
from collections.abc import Sequence

from checker.engine.claims.tally import count_events
from checker.engine.domains.domain import Case
from checker.engine.hunt.result import Result, refutations
from checker.engine.hunt.unit import Finding
from checker.fuzz.faults import Inputs, parse_id
from checker.fuzz.inputs import tidied
from checker.fuzz.tested import Tested, domain_of

_STRAY = "stray: "


def note_stray(kind: str, case: Case, tested: Tested) -> None:
    """Note that the solver has this kind of fault on a case of a plainer input. Each unit keeps one of each kind."""
    inputs: Inputs = "incremental"
    if "formula" in case:
        inputs = "tidy" if tidied(case["formula"]) == case["formula"] else "untidy"
    domain = domain_of(inputs, tested)
    if not domain.objection(case):
        count_events((_STRAY, kind), **{_STRAY + json.dumps([inputs, kind, domain.codec.encode(case)]): 1})


def has_strays(events: Counter[str]) -> bool:
    return any(event.startswith(_STRAY) for event in events)


def take_strays(
    events: Counter[str], results: Sequence[Result], tested: Tested
) -> dict[Inputs, list[Finding]]:
    """Take them out of the events. Return, by input, a short one of each kind that has no finding there."""
    refuted = (parse_id(result.id) for result in refutations(results))
    known = {(finding.inputs, finding.kind) for finding in refuted if finding}
    leads: dict[Inputs, list[Finding]] = {}
    for event in sorted(
        (each for each in events if each.startswith(_STRAY)), key=lambda each: (len(each), each)
    ):
        del events[event]
        inputs, kind, data = json.loads(event.removeprefix(_STRAY))
        if (inputs, kind) not in known:
            known.add((inputs, kind))
            case = domain_of(inputs, tested).codec.decode(data)
            leads.setdefault(inputs, []).append(Finding(case, "making another input plain"))
    return leads
