"""Options reach the solver, and not a program that runs it."""

import shutil
from contextlib import closing
from pathlib import Path

import pytest

from checker import Formula, InputError
from checker.solvers.reply import Reply
from checker.solvers.spec import parse_solver


@pytest.fixture(autouse=True)
def picky_solver(project):
    """It answers "satisfiable" only if it gets the option first."""
    Path("picky").write_text('#!/bin/sh\n[ "$1" = --plain ] && exit 10\nexit 20\n')
    Path("picky").chmod(0o755)


def run(command):
    if not shutil.which(command.split()[0]):
        pytest.skip(f"{command.split()[0]} is not installed")
    spec = parse_solver([command], 30, False, options=["--plain"])
    with closing(spec.start()) as solver:
        return spec.name, solver.run(Formula(1, [[1]]), 30, ("--plain",))


@pytest.mark.parametrize(
    "wrapper",
    [
        "timeout 30s",
        "timeout -s KILL 1m",
        "nice -n 5",
        "env A=1",
        "stdbuf -oL",
        "nice timeout 1m sh",
        "sh -u",
    ],
)
def test_options_go_past_a_known_wrapper(wrapper):
    assert run(f"{wrapper} ./picky -q") == ("picky", Reply(True))


@pytest.mark.parametrize(
    "command", ["sh -c './picky {}'", "xargs -a {} ./picky", "./picky solve", "nice absent"]
)
def test_when_their_place_is_in_doubt_it_is_asked_for(command):
    with pytest.raises(InputError, match=r"write \{options\}"):
        parse_solver([command], 30, False, options=["--plain"])
    assert parse_solver([command], 30, False)


def test_their_place_may_be_inside_a_word():
    assert run("sh -c './picky {options} {}'")[1] == Reply(True)


def test_the_end_of_a_wrappers_time_is_no_crash():
    assert run("timeout 0.05 sh -c 'sleep 600' {options}")[1] == Reply(timed_out=True)
