"""Anneal on a claim's score, and try the claim on each case that sets a record."""

from checker.engine.annealing import anneal
from checker.engine.domain import Case
from checker.engine.evaluate import score_of
from checker.engine.run import Find, Run


def search_by_score(run: Run, below: Case | None = None, *, until: float = 0.9) -> Find | None:
    """With `below`, only cases that are smaller in the first measure of size are visited."""
    if run.claim.score is None:
        return None
    run.begin("annealing")
    rng = run.random("annealing", run.annealed)
    steps = run.budget.annealed if run.budget.seconds is None else 10**9
    for visit in anneal(run.domain, lambda case: score_of(run.claim, case), rng, steps, below):
        run.annealed += 1
        if visit.is_record and run.fails(visit.case, run.sampled):
            return Find(visit.case, f"annealing from the {visit.family} family", visit.family)
        run.report()
        if run.past(until) or run.annealed >= steps:
            break
    return None
