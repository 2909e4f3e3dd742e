"""Try one claim, and say exactly what was shown. Nothing here reads `expect`."""

from dataclasses import replace

from checker.cnf.notation import counted
from checker.engine.budget import Budget
from checker.engine.claim import Claim
from checker.engine.evaluate import ClaimError, Outcome, describe_exception, examine
from checker.engine.guided import search_by_score
from checker.engine.minimise import Shrunk, minimality, minimise, shrink
from checker.engine.proof import BrokenProofError, undecided_lemmas
from checker.engine.run import Find, Progress, Run
from checker.engine.searches import ask_hypothesis, draw_families, enumerate_smallest
from checker.engine.symbolic import cleared_scope, has_fewest_variables, search_symbolically
from checker.engine.verdict import Conclusion, Counterexample, Minimality, Verdict

_FEWEST_MET = 10  # With fewer, "no counterexample" says nothing.


def hunt(
    claim: Claim,
    budget: Budget,
    seed: int,
    known: Counterexample | None = None,
    progress: Progress = lambda activity, cases: None,
) -> Conclusion:
    """`known` is a stored counterexample that has just replayed."""
    if known and (not budget.improves_stored or known.minimality is Minimality.MINIMUM):
        return Conclusion(Verdict.REFUTED, _refuted_scope(claim, known, "replayed"), 1, 0, known)
    run = Run(claim, budget, seed, progress)
    try:
        if known is None:
            find = search(run)
        else:
            smaller = search_symbolically(run, known.case["formula"].variables) if claim.symbolic else None
            find = smaller or Find(known.case, known.search)
        if find is None:
            return uphold(run)
        run.begin("shrinking")
        # A timed hunt may overrun for this: a large counterexample convinces nobody.
        return conclude(run, shrink(run, find, until=2), known)
    except ClaimError as error:
        return Conclusion(Verdict.ERROR, str(error), run.cases, erring_case=error.case)


def first_counterexample(claim: Claim, budget: Budget, seed: int, progress: Progress) -> Conclusion:
    """The same searches, less shrinking, proofs and encodings, which would describe the claim and not its mutant."""
    run = Run(replace(claim, proof=None, symbolic=None), budget, seed, progress)
    try:
        if find := search(run):
            return Conclusion(
                Verdict.REFUTED, f"{run.domain.show_size(find.case)}, by {find.search}", run.cases
            )
        return uphold(run)
    except ClaimError as error:
        return Conclusion(Verdict.ERROR, str(error), run.cases, erring_case=error.case)


def search(run: Run) -> Find | None:
    find = enumerate_smallest(run)
    if find or (run.covered and run.covered.is_last):
        return find
    return search_symbolically(run) or draw_families(run) or ask_hypothesis(run) or search_by_score(run)


def conclude(run: Run, first: Shrunk, known: Counterexample | None) -> Conclusion:
    best = minimise(run, first)
    case = best.find.case
    if objection := run.domain.objection(case):
        raise ClaimError(f"the search left the domain: {objection}", case)
    outcome, observed = examine(run.claim, case)
    if outcome is not Outcome.FAILS:
        raise ClaimError("a case failed and then did not: the claim is not deterministic", case)
    if known and run.domain.size(known.case) <= run.domain.size(case):
        found, how = known, f"replayed, and nothing smaller in {counted(run.cases, 'case')}"
    else:
        found = Counterexample(
            case, observed, minimality(run, best), best.find.search, run.seed, run.budget.name
        )
        how = f"found by {found.search}"
    scope = _refuted_scope(run.claim, found, how)
    if found.minimality is not minimality(run, best) is Minimality.MINIMUM:
        scope += "; it is the minimum"
    elif found.minimality is not Minimality.MINIMUM and has_fewest_variables(run, best.find):
        scope += "; no counterexample has fewer variables"
    if run.passed_over:
        scope += f"; on another case {run.passed_over}"
    return Conclusion(Verdict.REFUTED, scope, run.cases, first.calls, found)


def _refuted_scope(claim: Claim, found: Counterexample, how: str) -> str:
    return f"{claim.domain.show_size(found.case)}; {found.minimality}; {how}"


def uphold(run: Run) -> Conclusion:
    """The strongest verdict that a hunt with no counterexample supports."""
    covered, enumerated, sampled = run.covered, run.enumerated, run.sampled
    met = enumerated.met + sampled.met
    if covered and covered.is_last and met:
        return Conclusion(Verdict.PROVED, f"the whole domain: {covered.scope}", run.cases)
    if (
        (cleared := cleared_scope(run))
        and met
        and run.claim.symbolic
        and run.cleared == run.claim.symbolic.last
    ):
        return Conclusion(Verdict.PROVED, f"the whole domain: {cleared}", run.cases)
    proof_scope, caveat = _prove(run)
    if proof_scope and met:
        direct = f"; run directly on {covered.scope}" if covered and run.met_when_covered else ""
        return Conclusion(Verdict.PROVED, proof_scope + direct, run.cases)
    if not met or (met < _FEWEST_MET and (sampled.tried or not covered)):
        reason = f"only {met} of {counted(run.cases, 'case')} met its assumptions"
        scope = reason if met < run.cases else f"only {counted(met, 'case')} finished within the budget"
        return Conclusion(Verdict.INCONCLUSIVE, scope + caveat, run.cases)
    # A bound within which no case met the assumptions is true, and empty.
    if bound := cleared or (covered.scope if covered and run.met_when_covered else None):
        beyond = f"; and {counted(sampled.met, 'sampled case')}" if sampled.met else ""
        return Conclusion(Verdict.BOUNDED, bound + beyond + caveat, run.cases)
    return Conclusion(Verdict.SAMPLED, f"{counted(met, 'case')} that met its assumptions{caveat}", run.cases)


def _prove(run: Run) -> tuple[str | None, str]:
    """Returns the scope of a finished proof, or else a caveat to add to a weaker verdict."""
    if run.claim.proof is None:
        return None, ""
    run.begin("z3")
    try:
        plan = run.claim.proof()
        undecided = undecided_lemmas(plan)
    except BrokenProofError as error:
        raise ClaimError(str(error)) from error
    except Exception as error:
        raise ClaimError(f"the proof raised {describe_exception(error)}") from error
    if undecided:
        return None, f"; z3 gave up on {', '.join(undecided)}"
    return f"z3, {counted(len(plan.lemmas), 'lemma')}: {plan.scope}", ""
