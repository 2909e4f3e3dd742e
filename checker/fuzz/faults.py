"""The ways in which a solver can fail, and the claim that it does not fail in each."""

import hashlib
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal, cast, get_args

from checker.engine.claims.tally import count_events
from checker.engine.limits import conflict_limit
from checker.errors import TooHardError
from checker.fuzz.propagation import propagation_fault
from checker.problems.cnf.calls import Calls, assuming, questions
from checker.problems.cnf.formula import Clause, Formula, model_fault
from checker.problems.cnf.truth.oracle import is_satisfiable
from checker.problems.cnf.truth.proofs import ProofFault
from checker.solvers.reply import Reply, Work

Inputs = Literal["tidy", "untidy", "incremental", "incremental-untidy", "layout"]
"""Formulas, sequences of calls, or texts. Untidy ones are hunted apart, so that their faults hide no others."""
Faults = dict[str, dict[str, object]]
"""Each kind of fault that one run shows, with the facts that show it."""

FALSE_POSITIVE, FALSE_NEGATIVE, BAD_MODEL = "no_false_positive", "no_false_negative", "models_satisfy"
BAD_PROOF, BAD_CORE = "proof_checks", "failed_assumptions_conflict"
CRASH, TIME_OUT, FLAKY = "no_crash", "answers_in_time", "not_flaky"
BAD_PROPAGATION = "propagation_is_right"
REFUSAL, ABSENT_DELETION = "accepts_its_input", "deletions_exist"
OF_PROOFS = BAD_PROOF, ABSENT_DELETION
NOTED = REFUSAL, ABSENT_DELETION
"""These are findings only if the user asks for that, and else notes."""

STATEMENTS = {
    FALSE_POSITIVE: "The solver never calls an unsatisfiable formula satisfiable.",
    FALSE_NEGATIVE: "The solver never calls a satisfiable formula unsatisfiable.",
    BAD_MODEL: "A model that the solver gives for a satisfiable formula satisfies it.",
    BAD_PROOF: "Each lemma of the solver's proof follows, and the proof of an unsatisfiable formula refutes it.",
    BAD_CORE: "The assumptions that the solver calls failed were assumed, and contradict the clauses.",
    BAD_PROPAGATION: "What `propagate` gives follows from the clauses and the assumptions, and lacks nothing.",
    ABSENT_DELETION: "The solver's proof deletes only clauses that are there.",
    REFUSAL: "The solver reads a regular DIMACS file.",
    CRASH: "The solver does not crash.",
    TIME_OUT: "The solver ends within its time limit.",
    FLAKY: "The solver does not fail on one run of a formula and pass on another.",
}
NEEDS_SATISFIABLE = {FALSE_POSITIVE: False, FALSE_NEGATIVE: True, BAD_MODEL: True}

_CLAIMS = *STATEMENTS, f"{CRASH}_at_[0-9a-f]{{6}}", *(f"{BAD_PROOF}_at_{kind}" for kind in ProofFault)
_ID = re.compile(rf"fuzz\.([A-Za-z0-9_-]+)\.({'|'.join(_CLAIMS)})\.({'|'.join(get_args(Inputs))})")
_MOST_LITERALS_SHOWN = 200


@dataclass(frozen=True)
class FindingId:
    """The parts of the id of a claim about a solver."""

    solver: str
    claim: str
    """A kind of fault, a crash in a further place, or a further kind of wrong proof."""
    inputs: Inputs

    @property
    def kind(self) -> str:
        return kind_of(self.claim)

    def __str__(self) -> str:
        return f"fuzz.{self.solver}.{self.claim}.{self.inputs}"


def parse_id(text: str) -> FindingId | None:
    """Split an id into its parts, or return None if it is not about a solver."""
    parts = _ID.fullmatch(text)
    return FindingId(parts[1], parts[2], cast(Inputs, parts[3])) if parts else None


def key_of(kind: str, facts: Mapping[str, object]) -> str:
    """Return what shrinking must keep: the kind of fault, with a crash's place or the kind of a wrong proof."""
    if kind == CRASH:
        return f"{CRASH}_at_{hashlib.sha256(str(facts['place']).encode(errors='replace')).hexdigest()[:6]}"
    return f"{BAD_PROOF}_at_{facts['kind']}" if kind == BAD_PROOF else kind


def kind_of(claim: str) -> str:
    return claim.partition("_at_")[0]


def faults_in(
    work: Work, reply: Reply, most_conflicts: int | None = None, *, is_refuted: bool = False
) -> Faults:
    """Return the faults that the reply shows. A formula that `is_refuted` by a checked proof needs no oracle."""
    if reply.timed_out or reply.crash:
        return {TIME_OUT: {}} if reply.timed_out else {CRASH: {"place": reply.place}}
    faults: Faults = {}
    try:
        with conflict_limit(most_conflicts):
            faults = (
                _wrong_answer(work, reply, is_refuted=is_refuted)
                if isinstance(work, Formula)
                else _first_wrong_call(work, reply)
            )
    except TooHardError:
        count_events(object(), unjudged=1)
    if not faults.keys() & {FALSE_POSITIVE, BAD_MODEL}:
        faults |= _wrong_value(reply)
    return faults


def describe(reply: Reply) -> str:
    """Put a reply into a few words."""
    if reply.timed_out or reply.crash:
        return reply.crash or "no answer in time"
    if reply.replies:
        return ", ".join(map(describe, reply.replies))
    if reply.implied is not None:
        return "no conflict"
    return {True: "satisfiable", False: "unsatisfiable", None: "don't know"}[reply.satisfiable]


def _wrong_answer(formula: Formula, reply: Reply, *, is_refuted: bool) -> Faults:
    if reply.satisfiable is None:
        return {}
    # Values for variables that the formula lacks do no harm.
    model = [literal for literal in reply.model or () if abs(literal) <= formula.variables]
    wrong_model = None if reply.model is None else model_fault(formula, model)
    if reply.model is not None and not wrong_model:
        return {}
    if reply.satisfiable != (not is_refuted and is_satisfiable(formula)):
        return {FALSE_POSITIVE if reply.satisfiable else FALSE_NEGATIVE: {}}
    shown = {"its_model": reply.model} if len(model) <= _MOST_LITERALS_SHOWN else {}
    return {BAD_MODEL: {**shown, "fault": wrong_model}} if wrong_model else {}


def _wrong_value(whole: Reply) -> Faults:
    """This fault is judged apart, since a library shows it on every model, and it must not hide a later call's."""
    for reply in whole.replies or [whole]:
        if reply.value_fault:
            return {BAD_MODEL: {"fault": reply.value_fault}}
    return {}


def _first_wrong_call(calls: Calls, whole: Reply) -> Faults:
    """What a solver says after its first fault may only be a consequence of that."""
    has_searched = False
    for (number, formula, assumptions), reply in zip(questions(calls), whole.replies, strict=True):
        if calls[number - 1].method == "propagate":
            if fault := propagation_fault(formula, assumptions, reply, has_searched=has_searched):
                return {BAD_PROPAGATION: {"call": number, "fault": fault}}
            continue
        has_searched = True
        if reply.model is not None:  # It need not repeat an assumption, but must not deny one.
            named = set(map(abs, reply.model))
            reply = replace(reply, model=(*reply.model, *(x for x in assumptions if abs(x) not in named)))
        wrong_core = reply.core is not None and _wrong_core(formula, assumptions, reply.core)
        is_refuted = reply.core is not None and not wrong_core
        faults = _wrong_answer(assuming(formula, assumptions), reply, is_refuted=is_refuted)
        if wrong_core and not faults:
            faults = {BAD_CORE: {"failed_assumptions": reply.core, "fault": wrong_core}}
        if faults:
            return {kind: {"call": number, **facts} for kind, facts in faults.items()}
    return {}


def _wrong_core(formula: Formula, assumptions: Clause, core: Clause) -> str | None:
    if strangers := [literal for literal in core if literal not in assumptions]:
        return f"{strangers[0]} was not assumed"
    return "the clauses are satisfiable with those alone" if is_satisfiable(assuming(formula, core)) else None
