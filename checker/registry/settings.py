"""The values that `--set KEY=VALUE` may give."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from checker.errors import InputError, excerpt


@dataclass(frozen=True)
class Setting:
    default: Any
    parse: Callable[[str], Any]
    """Returns None for text that it does not accept."""
    allowed: str


def words(*options: str) -> Setting:
    """The first is the default."""
    by_lower_case = {option.lower(): option for option in options}
    return Setting(options[0], lambda text: by_lower_case.get(text.lower()), " or ".join(options))


def switch(default: bool = False) -> Setting:
    meanings = dict.fromkeys(["yes", "true", "on", "1"], True) | dict.fromkeys(
        ["no", "false", "off", "0"], False
    )
    return Setting(default, lambda text: meanings.get(text.lower()), "yes or no")


def whole_number(default: int | None, least: int, most: int) -> Setting:
    def parse(text: str) -> int | None:
        return int(text) if re.fullmatch("[0-9]{1,18}", text) and least <= int(text) <= most else None

    return Setting(default, parse, f"a whole number from {least:,} to {most:,}")


def read_settings(settings: Mapping[str, Setting], pairs: Iterable[str]) -> dict[str, Any]:
    values = {key: setting.default for key, setting in settings.items()}
    for pair in pairs:
        key, equals, text = map(str.strip, pair.partition("="))
        if not equals:
            raise InputError(f"--set takes KEY=VALUE, not {excerpt(pair)}")
        if key not in settings:
            known = f"it has {', '.join(settings)}" if settings else "it has none"
            raise InputError(f"this algorithm has no setting {excerpt(key)}; {known}")
        values[key] = settings[key].parse(text)
        if values[key] is None:
            raise InputError(f"{key} must be {settings[key].allowed}, not {excerpt(text)}")
    return values
