"""Find a solver's options: ask for its listing, and keep the settings that do no harm on trivial formulas."""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from itertools import product, zip_longest
from typing import NamedTuple

from checker.engine.claims.evaluate import ClaimError
from checker.fuzz.inputs import Limits, SolverInputs
from checker.fuzz.tested import Tested
from checker.fuzz.trial import trivial_formulas
from checker.problems.cnf.formula import Formula
from checker.solvers.command import CommandSolver
from checker.solvers.listings import options_in
from checker.solvers.options import Option, Settings, name_of
from checker.solvers.spec import SolverSpec, check_place_for_options

_FLAGS = "--range", "--help", "--help-verb"
_TIMES_SLOWER = 20
_SHORTEST_TIMEOUT = 0.5


class Discovery(NamedTuple):
    """The solver with the options that were kept, and why each other setting was not."""

    spec: SolverSpec
    dropped: dict[str, str]


def with_listed_options(spec: SolverSpec) -> SolverSpec:
    """Add each option that the solver lists, unless the user has set it or listed it. Raises InputError."""
    if spec.is_hosted:
        return spec
    check_place_for_options(spec.words)
    with closing(CommandSolver(spec.words, spec.stdin, spec.memory)) as solver:

        def printed_with(flag: str) -> str:
            return solver.printed_with(flag, trivial_formulas(Limits())[0], spec.timeout)

        listing = "\n".join(map(printed_with, _FLAGS))
        if "--hhelp" in listing:  # CryptoMiniSat's longer help.
            listing += printed_with("--hhelp")
        options = options_in(listing) or options_in(printed_with("-h"))
    taken = {name_of(word) for word in (*spec.words, *spec.options) if word.startswith("-")}
    return replace(spec, discovered=tuple(each for each in options if name_of(each.settings[0]) not in taken))


def discover(tested: Tested) -> Discovery:
    """Try each option alone, since another may mask its harm. Then try many at once, since two may clash."""
    spec, trial = with_listed_options(tested.spec), _Trial(tested)
    for option in spec.discovered:
        if trial.harm(option.settings[:1], at_a_glance=True):
            for setting in option.settings:
                trial.harmless((), (setting,))
    for column in zip_longest(*(option.settings for option in spec.discovered)):
        trial.harmless((), tuple(each for each in column if each and each not in trial.dropped))
    kept = (
        Option(tuple(each for each in option.settings if each not in trial.dropped), option.is_preferred)
        for option in spec.discovered
    )
    return Discovery(replace(spec, discovered=tuple(each for each in kept if each.settings)), trial.dropped)


class _Trial:
    """Compares the solver's runs on a few trivial formulas with those that it gives with no option."""

    def __init__(self, tested: Tested) -> None:
        self.solver, self.dropped = tested.running(), dict[str, str]()
        self.formulas = _probes(tested.limits)
        self.timeout = tested.spec.timeout
        self.usual = [self._outcome(formula, ()) for formula in self.formulas]
        self.timeout = min(self.timeout, max(_SHORTEST_TIMEOUT, _TIMES_SLOWER * self.solver.slowest))

    def harmless(self, kept: Settings, settings: Settings) -> Settings:
        """Return the `kept` settings, with each of the others that does no harm beside them."""
        if not (harm := self.harm(kept + settings)):
            return kept + settings
        if len(settings) == 1:
            self.dropped[settings[0]] = f"{'and some others ' if kept else ''}a trivial formula gives: {harm}"
            return kept
        half = len(settings) // 2
        return self.harmless(self.harmless(kept, settings[:half]), settings[half:])

    def harm(self, settings: Settings, *, at_a_glance: bool = False) -> str | None:
        """Return the outcome that the settings change, if there is one. A glance takes only the last formula."""
        pairs = list(zip(self.formulas, self.usual, strict=True))
        for formula, usual in pairs[-1:] if at_a_glance else pairs:
            if (outcome := self._outcome(formula, settings)) != usual:
                return outcome
        return None

    def _outcome(self, formula: Formula, settings: Settings) -> str:
        try:
            run = self.solver.run({"formula": formula, "options": settings}, self.timeout, checks_proof=True)
        except ClaimError:
            return "output that is not understood"
        faults = [str(facts.get("fault", "wrongly")) for facts in run.faults.values() if not run.place]
        lacks_model = run.description == "satisfiable" and not run.events.get("models")
        return ", ".join([run.description, *faults, *(["with no model"] if lacks_model else [])])


def _probes(limits: Limits) -> Sequence[Formula]:
    """Return the trivial formulas, and one whose proof needs some lemmas."""
    every_sign = SolverInputs(limits, tidy=True).from_formula(Formula(3, product((1, -1), (2, -2), (3, -3))))
    return [*trivial_formulas(limits), *([every_sign["formula"]] if every_sign else [])]
