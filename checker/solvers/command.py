"""A solver that is a program. It runs without a shell."""

import os
import re
import shlex
import tempfile
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from checker.problems.cnf.dimacs import write_dimacs
from checker.problems.cnf.formula import Formula
from checker.run.meter import Limits
from checker.run.program import CutShortError, Ended, TooMuchOutputError, is_written, run_words
from checker.solvers.crashes import cut_short, last_lines
from checker.solvers.options import Settings, as_words
from checker.solvers.output import USUAL, Conventions, understand
from checker.solvers.reply import NoAnswerError, Reply, UnclearOutputError, Work
from checker.solvers.wrappers import find_program, is_ended_by_timeout

MAX_PROOF = 256 * 2**20

_PLACEHOLDER = re.compile(r"\{(out|proof|options)?\}")


class Files(NamedTuple):
    """What the placeholders in a command stand for."""

    formula: Path
    out: Path
    proof: Path


class CommandSolver:
    """In its words, {} stands for the formula's file, {out} for the answer's, and {proof} for the proof's."""

    is_incremental = False
    methods: tuple[str, ...] = ()

    def __init__(
        self, words: Sequence[str], stdin: bool, memory: int | None = None, conventions: Conventions = USUAL
    ) -> None:
        self._scratch = tempfile.TemporaryDirectory(prefix="checker-", dir=os.environ.get("CHECKER_SCRATCH"))
        self._files = Files(*(Path(self._scratch.name, name) for name in ("formula.cnf", "answer", "proof")))
        self._words, self._stdin, self._memory, self._conventions = words, stdin, memory, conventions
        self._template = with_places(words, stdin)
        self._writes_proof = any("{proof}" in word for word in words)

    def run(self, work: Work | bytes, timeout: float, settings: Settings = ()) -> Reply:
        assert isinstance(work, Formula | bytes)
        try:
            ended = self._run(work, filled_in(self._template, self._files, settings), timeout)
            return self._with_ending(self._reply(ended), ended)
        except NoAnswerError as error:
            raise NoAnswerError(str(error), self._with_ending(error.reply, ended)) from None
        except CutShortError as error:
            return self._with_ending(cut_short(error.limit), error.so_far)
        except TooMuchOutputError as error:
            raise UnclearOutputError(f"the solver {error}") from None

    def printed_with(self, flag: str, formula: Formula, timeout: float) -> str:
        """Return what the solver prints when it is given a flag such as --help: alone, if its place is known."""
        program = find_program(self._words)
        words = self._template
        if "{options}" in words:
            end = program.position + 1 if program.is_certain else words.index("{options}")
            words = [*(word for word in words[:end] if word != "{options}"), "{options}"]
        try:
            ended = self._run(formula, filled_in(words, self._files, (flag,)), timeout)
        except (CutShortError, TooMuchOutputError):
            return ""
        return self._as_text(ended.stdout + b"\n" + ended.stderr)

    def close(self) -> None:
        self._scratch.cleanup()

    def _run(self, work: Formula | bytes, words: Sequence[str], timeout: float) -> Ended:
        for file in self._files:
            file.unlink(missing_ok=True)  # Truncating a file makes some file systems flush it.
        self._files.formula.write_bytes(work if isinstance(work, bytes) else write_dimacs(work).encode())
        return run_words(words, Limits(timeout, self._memory), self._files.formula if self._stdin else None)

    def _reply(self, ended: Ended) -> Reply:
        if ended.status not in self._conventions.normal_statuses and is_ended_by_timeout(
            self._words, ended.status
        ):
            return Reply(timed_out=True)
        answer = self._files.out.read_bytes() if is_written(self._files.out) else b""
        stdout, stderr, out_file = map(self._as_text, (ended.stdout, ended.stderr, answer))
        reply = understand(ended.status, stdout, stderr, out_file, self._conventions)
        if reply.crash or not self._writes_proof:
            return reply
        return replace(reply, proof=self._files.proof if is_written(self._files.proof, MAX_PROOF) else b"")

    def _with_ending(self, reply: Reply, ended: Ended) -> Reply:
        lines = last_lines(self._as_text(ended.stdout[-10_000:]), self._as_text(ended.stderr))
        return replace(reply, seconds=ended.seconds, last_lines=lines)

    def _as_text(self, output: bytes) -> str:
        """The scratch folder's name differs from run to run, and means nothing to the reader."""
        return output.decode(errors="replace").replace(self._scratch.name + os.sep, "")


def with_places(words: Sequence[str], stdin: bool) -> list[str]:
    """Return the command with a place for the formula and one for the options, where it has none."""
    template = list(words)
    if not stdin and not any("{}" in word for word in words):
        template.append("{}")
    if not any("{options}" in word for word in words):
        template.insert(find_program(words).position + 1, "{options}")
    return template


def filled_in(template: Sequence[str], files: Files, settings: Settings) -> list[str]:
    """Return the command to run. Within a longer word, such as a shell's script, the options are quoted."""
    options = as_words(settings)
    values = {
        "{}": files.formula,
        "{out}": files.out,
        "{proof}": files.proof,
        "{options}": shlex.join(options),
    }
    words = []
    for word in template:
        if word == "{options}":
            words += options
        else:
            words.append(_PLACEHOLDER.sub(lambda found: str(values[found[0]]), word))
    return words
