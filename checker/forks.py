"""Keep a child that someone's code has forked from running on into ours, where it would answer for its parent."""

import os
import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from typing import NoReturn, ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Value = TypeVar("Value")


def returning_once(
    function: Callable[Arguments, Value], /, *arguments: Arguments.args, **named: Arguments.kwargs
) -> Value:
    """Call the function. A forked child that leaves it ends there, as a program would."""
    process = os.getpid()
    try:
        value = function(*arguments, **named)
    except BaseException as error:
        if os.getpid() != process:
            _end_child(error)
        raise
    if os.getpid() != process:
        _end_child(SystemExit(0))
    return value


def flush_output() -> None:
    for stream in sys.stdout, sys.stderr:
        with suppress(OSError, ValueError):
            stream.flush()


def _end_child(error: BaseException) -> NoReturn:
    status = 1
    try:
        if not isinstance(error, SystemExit):
            traceback.print_exception(error)
        elif isinstance(error.code, int | None):
            status = (error.code or 0) % 256
        else:
            print(error.code, file=sys.stderr)
        flush_output()
    finally:
        os._exit(status)
