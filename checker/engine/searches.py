"""The searches for a first counterexample, cheapest first."""

from collections.abc import Iterator, Sequence
from itertools import count

from checker.engine.domain import Case
from checker.engine.evaluate import ClaimError
from checker.engine.run import Find, Run

_BATCHES_A_FAMILY = 60  # A family picks its parameters once a batch, so it needs many.
_LARGEST_BATCH = 64


def enumerate_smallest(run: Run) -> Find | None:
    run.begin("enumeration")
    for layer in run.domain.layers(run.budget.enumerated):
        for case in layer.cases:
            if run.past(0.1 if run.domain.families() else 1):
                return None
            if run.fails(case, run.enumerated):
                return Find(case, "enumeration")
        run.covered, run.met_when_covered = layer, run.enumerated.met
    return None


def draw_families(run: Run) -> Find | None:
    run.begin("families")
    for find in drawn_cases(
        run, "families", list(run.domain.families()), None, until=0.15 if run.claim.score else 0.9
    ):
        if run.fails(find.case, run.sampled):
            return find
    return None


def drawn_cases(
    run: Run, stream: str, families: Sequence[str], below: list[Case] | None, until: float
) -> Iterator[Find]:
    """Take batches from the families in turn. `below` holds the size to stay under; the caller may lower it."""
    if not families:
        return
    batches = run.domain.families()
    size = max(1, min(_LARGEST_BATCH, run.budget.drawn // (_BATCHES_A_FAMILY * len(families))))
    left = run.budget.drawn
    for index in count():
        if run.past(until) or (left <= 0 and run.budget.seconds is None):
            return
        name = families[index % len(families)]
        left -= 1  # So that families with nothing to give cannot keep the loop going.
        for position, case in enumerate(
            batches[name](run.rng(stream, index), size, below[0] if below else None)
        ):
            if run.past(until):
                return
            left -= position > 0
            yield Find(case, f"the {name} family", name)


def ask_hypothesis(run: Run) -> Find | None:
    strategy = run.domain.strategy()
    if strategy is None or run.past(1):
        return None
    import hypothesis

    run.begin("Hypothesis")
    endings: list[Find | ClaimError] = []

    # It only generates. Our own shrinker knows the domain, so no failure is ever raised to Hypothesis.
    @hypothesis.seed(int(run.rng("hypothesis").integers(2**62)))
    @hypothesis.settings(
        max_examples=run.budget.hypothesis,
        phases=[hypothesis.Phase.generate],
        database=None,
        deadline=None,
        suppress_health_check=list(hypothesis.HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
    )
    @hypothesis.given(strategy)
    def attempt(case: Case) -> None:
        if endings or run.past(1) or run.domain.objection(case):
            return
        try:
            if run.fails(case, run.sampled):
                endings.append(Find(case, "Hypothesis"))
        except ClaimError as error:
            endings.append(error)

    attempt()
    for ending in endings:
        if isinstance(ending, ClaimError):
            raise ending
        return ending
    return None
