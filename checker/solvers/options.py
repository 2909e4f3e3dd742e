"""A solver's own options, as the user lists them: `NAME=V1,V2`, `NAME V1,V2` or a bare `NAME`."""

import json
import re
from collections.abc import Sequence
from typing import NamedTuple

from checker.errors import InputError, excerpt

Settings = tuple[str, ...]
"""Some options, each with one value, as in "--restart=10"."""

_MOST_VALUES = 1_000
_OPTION = re.compile(r"([^\s=,]+)(?:([= ])(\S+))?")
_NUMBER = re.compile(r"[= ]-?(\d{1,18}(\.\d+)?(e-?\d{1,2})?)$")
_RANGE = re.compile(r"(-?\d{1,18})\.\.(-?\d{1,18})")


class Option(NamedTuple):
    """One option, with each of its settings."""

    settings: Settings
    is_preferred: bool = True
    """Whether it is worth setting on most cases. Those that the user lists are."""


def parse_options(texts: Sequence[str]) -> tuple[Option, ...]:
    """Spell out each option's settings. A value such as 1..9 stands for those whole numbers."""
    listed: dict[str, list[str]] = {}
    for text in texts:
        if not (parts := _OPTION.fullmatch(text.strip())) or (parts[3] and not all(parts[3].split(","))):
            raise InputError(f"--option {excerpt(text)}: write NAME=V1,V2 or 'NAME V1,V2', or NAME alone")
        name, separator, values = parts.groups("")
        settings = listed.setdefault(name, [])
        for value in values.split(","):
            span = _RANGE.fullmatch(value)
            each = range(int(span[1]), int(span[2]) + 1) if span else [value]
            if not 0 < len(each) <= _MOST_VALUES:
                raise InputError(f"--option {excerpt(text)}: a range must have 1 to {_MOST_VALUES:,} values")
            settings += [f"{name}{separator}{one}" for one in each]
    return tuple(Option(tuple(dict.fromkeys(settings))) for settings in listed.values())


def name_of(setting: str) -> str:
    """Return the name of a setting's option, without dashes or a leading "no-"."""
    return re.split("[= ]", setting)[0].lstrip("-").removeprefix("no-")


def number_in(setting: str) -> float:
    """Return the size of a setting's value, or 0 if that is no number."""
    found = _NUMBER.search(setting)
    return float(found[1]) if found else 0


def as_words(settings: Settings) -> list[str]:
    """For a command."""
    return [word for setting in settings for word in setting.split()]


def as_keywords(settings: Settings) -> dict[str, object]:
    """For Python: a value is a number or a truth value if it reads as one, and a bare name is True."""
    keywords: dict[str, object] = {}
    for name, *value in (re.split("[= ]", setting, maxsplit=1) for setting in settings):
        try:
            keywords[name] = json.loads(value[0].lower()) if value else True
        except ValueError:
            keywords[name] = value[0]
    return keywords
