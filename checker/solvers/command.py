"""A solver that is a program. It runs without a shell."""

import os
import re
import shlex
import tempfile
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from checker.problems.cnf.dimacs import write_dimacs
from checker.problems.cnf.formula import Formula
from checker.run.meter import Limits
from checker.run.program import CutShortError, TooMuchOutputError, is_written, run_words
from checker.solvers.crashes import cut_short
from checker.solvers.options import Settings, as_words
from checker.solvers.output import understand
from checker.solvers.reply import Reply, UnclearOutputError, Work
from checker.solvers.wrappers import find_program, is_ended_by_timeout

MAX_PROOF = 256 * 2**20

_PLACEHOLDER = re.compile(r"\{(out|proof|options)?\}")


class CommandSolver:
    """In its words, {} stands for the formula's file, {out} for the answer's, and {proof} for the proof's."""

    is_incremental = False

    def __init__(self, words: Sequence[str], stdin: bool, memory: int | None = None) -> None:
        self._scratch = tempfile.TemporaryDirectory(prefix="checker-", dir=os.environ.get("CHECKER_SCRATCH"))
        self._input, self._out, self._proof = (
            Path(self._scratch.name, name) for name in ("formula.cnf", "answer", "proof")
        )
        self._stdin, self._memory, self._words = stdin, memory, list(words)
        self._writes_proof = any("{proof}" in word for word in words)
        if not stdin and not any("{}" in word for word in words):
            self._words.append("{}")
        if not any("{options}" in word for word in words):
            self._words.insert(find_program(words).position + 1, "{options}")

    def run(self, work: Work | bytes, timeout: float, settings: Settings = ()) -> Reply:
        assert isinstance(work, Formula | bytes)
        for file in self._input, self._out, self._proof:
            file.unlink(missing_ok=True)  # Truncating a file makes some file systems flush it.
        self._input.write_bytes(work if isinstance(work, bytes) else write_dimacs(work).encode())
        words = self._filled_in(settings)
        try:
            ended = run_words(words, Limits(timeout, self._memory), self._input if self._stdin else None)
            if is_ended_by_timeout(words, ended.status):
                return Reply(timed_out=True, seconds=ended.seconds)
            return replace(self._reply(ended.status, ended.stdout, ended.stderr), seconds=ended.seconds)
        except CutShortError as error:
            return replace(cut_short(error.limit), seconds=error.so_far.seconds)
        except TooMuchOutputError as error:
            raise UnclearOutputError(f"the solver {error}") from None

    def close(self) -> None:
        self._scratch.cleanup()

    def _filled_in(self, settings: Settings) -> list[str]:
        """Return the command. Within a longer word, such as a shell's script, the options are quoted."""
        options = as_words(settings)
        values = {
            "{}": self._input,
            "{out}": self._out,
            "{proof}": self._proof,
            "{options}": shlex.join(options),
        }
        words = []
        for word in self._words:
            if word == "{options}":
                words += options
            else:
                words.append(_PLACEHOLDER.sub(lambda found: str(values[found[0]]), word))
        return words

    def _reply(self, status: int, stdout: bytes, stderr: bytes) -> Reply:
        answer = self._out.read_bytes() if is_written(self._out) else b""
        reply = understand(status, *(each.decode(errors="replace") for each in (stdout, stderr, answer)))
        if reply.crash or not self._writes_proof:
            return reply
        return replace(reply, proof=self._proof if is_written(self._proof, MAX_PROOF) else b"")
