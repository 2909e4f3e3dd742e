"""After Ctrl-C: save what the unfinished hunts have found, and say how far they got."""

import threading
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from checker.claims.evaluate import ClaimError
from checker.claims.grounds import Grounds, Kind, Remark, remark
from checker.claims.verdict import Conclusion, Minimality, Verdict
from checker.hunt.result import Result
from checker.hunt.state import Hunt, Session
from checker.hunt.steps import Stored, confirmed, described, finish


def partial_results(session: Session, labels: Sequence[str], seconds: float) -> dict[str, Result]:
    """Return a result for each of these jobs, within so many seconds."""
    results = {label: _as_it_stands(label, session.hunts.get(label)) for label in labels}

    def store_smallest() -> None:
        for label, hunt in session.hunts.items():
            if label in labels and hunt.smaller:
                smallest = min(reversed(hunt.smaller.copy()), key=lambda each: hunt.domain.size(each.case))
                with suppress(ClaimError):
                    found = confirmed(hunt, smallest, Minimality.UNFINISHED)
                    grounds = Grounds(found=described(hunt, found), remarks=[_stop(hunt)])
                    results[label] = finish(hunt, Conclusion(Verdict.REFUTED, grounds, found), Stored())

    thread = threading.Thread(target=store_smallest, daemon=True)  # The claim may be slow, and is then left.
    thread.start()
    thread.join(max(0, seconds))
    return dict(results)


def _stop(hunt: Hunt | None) -> Remark:
    return remark(Kind.STOPPED, cases=hunt.cases if hunt else 0)


def _as_it_stands(label: str, hunt: Hunt | None) -> Result:
    cases = hunt.cases if hunt else 0
    result = Result(label, Verdict.INCONCLUSIVE, Grounds(remarks=[_stop(hunt)]), cases=cases)
    return (
        replace(result, id=hunt.claim.id, verdict=Verdict.REFUTED, file=hunt.kept)
        if hunt and hunt.kept
        else result
    )
