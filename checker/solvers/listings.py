"""Read a solver's options from its own listing, and choose the values to try.

Only switches, numbers and fixed choices are understood, so an option that takes a path is never offered.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import inf

from checker.solvers.options import Option

_NUMBER = r"-?(?:[0-9]+(?:\.[0-9]+)?(?:e[-+]?[0-9]+)?|imax|imin|inf)"
_NAME = r"[A-Za-z][\w-]*"
_START = re.compile(rf"\s{{0,8}}--?{_NAME}")
# "name least default most", as Kissat and Lingeling print under --range.
_RANGE_LINE = re.compile(r"(?:c )?([a-z]\w*) (-?[0-9]{1,18}) (-?[0-9]{1,18}) (-?[0-9]{1,18})")
_MINISAT_SWITCH = re.compile(rf"-({_NAME}), -no-\1\s+\(default: (on|off)\)")
_MINISAT_NUMBER = re.compile(
    rf"(-{_NAME})\s*= <(int\d*|double)>\s*([\[(])\s*({_NUMBER})\s*\.\.\s*({_NUMBER})\s*([\])])"
    rf"\s*\(default: ({_NUMBER})\)"
)
# An option's name and the word for its value, behind any short form such as "-t [" or "-t N,".
_HEAD = re.compile(
    rf"(?:-\w(?: \S+)?(?:,|\s*[|\[])\s*)?(--?{_NAME})(?: \])?(?:([= ])(?!\s)(\S+))?(.*)", re.DOTALL
)
_SPAN = re.compile(rf"[\[<]?({_NUMBER})(?:\.\.\.?|-)({_NUMBER})?[\]>]?")
_CHOICES = re.compile(r"[{(\[<]([\w.+-]+(?:[,|][\w.+-]+)+)[})\]>]")
_DEFAULT = re.compile(r"\(=(\S+)\)|default(?:s to|:| is|=)? ?'?([\w.+-]*\w)|\[([\w.+-]+)\]\s*$")
_TRUTH = {"true": 1, "false": 0, "on": 1, "off": 0}

_PATHS = re.compile(r"\b(files?|filename|paths?|folders?|dir|directory|database)\b")
# These change what is read or printed, stop the search early, or make runs differ.
_NOT_THE_SEARCH = re.compile(
    r"help|version|verb(?:os|\b)|^verb|quiet|silent|colou?r|report|statistics|profil|^log|dump|dimacs|witness|"
    r"strict|relaxed|thread|parallel|cores|^time(out|limit)?$|maxtime|(cpu|mem)-?lim|memory|sleep|"
    r"^(conflicts|decisions|force|all|maxsol|config|build|range|embedded)$"
)
_NOT_ITS_WORK = re.compile(
    r"^(do not |don't )?(print|write|dump|output|save|show|display|delete the|remove the|install)\b|"
    r"verbosity|time limit in|number of threads"
)
_INTERVAL = re.compile(r"(?<!po)int$|(?<![-_])init$|interval|first|every|period|confbtw|minconf")
_ABOUT_AN_INTERVAL = re.compile(r"\binterval\b|\bevery n\b|conflicts (before|between)")
_SMALL = 1, 2, 10
_MOST_IN_FULL = 5  # Values of a range.


@dataclass(frozen=True)
class _Entry:
    """What a listing says of one option."""

    name: str
    about: str = ""
    separator: str = "="
    least: float | None = None
    most: float = inf
    default: float | None = None
    choices: tuple[str, ...] = ()
    is_whole: bool = True
    is_switch: bool = False
    """Whether it takes no value."""


def options_in(listing: str) -> list[Option]:
    """Return the options that steer the search, from all that the solver printed when asked for them."""
    entries: dict[str, _Entry] = {}
    for entry in filter(None, map(_entry, _paragraphs(listing))):
        if entry.name not in entries or len(entry.about) > len(entries[entry.name].about):
            entries[entry.name] = entry
    for line in listing.splitlines():  # A range is exact, and the help may say what the option is for.
        if parts := _RANGE_LINE.fullmatch(line.strip()):
            name = f"--{parts[1]}"
            about = entries[name].about if name in entries else ""
            least, default, most = sorted(map(int, parts.groups()[1:]))
            entries[name] = _Entry(name, about, least=least, most=most, default=default)
    options = (_as_option(entry) for entry in entries.values() if _steers_the_search(entry))
    return [option for option in options if option.settings]


def _paragraphs(listing: str) -> Iterator[str]:
    """Yield each line that starts with an option, joined with the deeper lines that describe it."""
    lines: list[str] = []
    for line in filter(str.strip, listing.splitlines()):
        line = line.removeprefix("c ")[:1_000]
        if _START.match(line):
            yield "  ".join(lines)
            lines = [line.strip()]
        elif lines and line.startswith((" " * 4, "\t")):
            lines.append(line.strip())
        else:
            yield "  ".join(lines)
            lines = []
    yield "  ".join(lines)


def _entry(text: str) -> _Entry | None:
    if parts := _MINISAT_SWITCH.match(text):
        is_on = parts[2] == "on"
        name = f"-no-{parts[1]}" if is_on else f"-{parts[1]}"
        return _Entry(name, text[parts.end() :], default=int(is_on), is_switch=True)
    if parts := _MINISAT_NUMBER.match(text):
        name, kind, opening, least, most, closing, default = parts.groups()
        low, high, usual = map(_number, (least, most, default))
        # An open end is not allowed itself, so go halfway to it.
        low = (low + usual) / 2 if opening == "(" else low
        high = (high + usual) / 2 if closing == ")" else high
        return _Entry(name, text[parts.end() :], "=", low, high, usual, is_whole=kind != "double")
    if not (parts := _HEAD.fullmatch(text)):
        return None
    name, separator, value, about = parts.groups("")
    default = _default(about)
    entry = _Entry(name, about, separator, default=default, is_whole=not (default or 0) % 1)
    if not value or (separator == " " and value[0].islower() and value != "arg"):
        # One-letter switches are mostly about output, and a word such as "<n>" would be a value after all.
        is_bare = name.startswith("--") and about[:1] in ("", " ") and entry.default is None
        return replace(entry, about=f"{value}{about}", is_switch=True) if is_bare else None
    return _with_values(entry, value)


def _with_values(entry: _Entry, value: str) -> _Entry:
    """Add what the word that stands for the option's value tells."""
    if value.strip("<>").lower() in ("bool", "boolean"):
        return replace(entry, least=0, most=1)
    if span := _SPAN.fullmatch(value):
        least, most = _number(span[1]), _number(span[2] or "inf")
        return replace(entry, least=least, most=most, is_whole="." not in span[1] + (span[2] or ""))
    if choices := _CHOICES.fullmatch(value):
        return replace(entry, choices=tuple(re.split("[,|]", choices[1])))
    return replace(entry, about=f"{entry.about} {value}")  # It may be <file>.


def _number(text: str) -> float:
    return {"imax": inf, "imin": -inf, "-imax": -inf, "-imin": inf}.get(text) or float(text)


def _default(about: str) -> float | None:
    for found in _DEFAULT.finditer(about):
        word = found[found.lastindex or 0].lower()
        if word in _TRUTH:
            return _TRUTH[word]
        if re.fullmatch(_NUMBER, word):
            return _number(word)
    return None


def _steers_the_search(entry: _Entry) -> bool:
    name, about = entry.name.lstrip("-").removeprefix("no-").lower(), entry.about.lower()
    about = re.sub(r"^\s*(\(=\S+\)|\[nargs\S+\])?\s*", "", about)
    names_a_path = _PATHS.search(f"{name} {about}") or name.endswith(("file", "path", "dir"))
    return not (names_a_path or _NOT_THE_SEARCH.search(name) or _NOT_ITS_WORK.search(about))


def _as_option(entry: _Entry) -> Option:
    """Small intervals are preferred, and so is switching on what is off: both run code that otherwise sleeps."""
    if entry.is_switch:
        return Option((entry.name,), is_preferred=entry.default == 0)
    is_interval = _is_interval(entry)
    is_off = entry.is_whole and (entry.default, entry.most) == (0, 1)
    values = entry.choices or [
        f"{each:.0f}" if entry.is_whole else f"{each:g}" for each in _values(entry, is_interval)
    ]
    settings = tuple(f"{entry.name}{entry.separator}{value}" for value in values)
    return Option(settings, is_preferred=is_interval or is_off)


def _is_interval(entry: _Entry) -> bool:
    is_named_so = _INTERVAL.search(entry.name.lower()) or _ABOUT_AN_INTERVAL.search(entry.about.lower())
    can_be_long = entry.most > _SMALL[-1] and (entry.default is None or entry.default > 1)
    return bool(is_named_so) and entry.is_whole and can_be_long


def _values(entry: _Entry, is_interval: bool) -> list[float]:
    """Return the numbers to try, the smallest first. Large ones are left out, since they mostly cost time."""
    least, most, default = entry.least, entry.most, entry.default
    if least is None:  # With no range given, another value might be a misuse.
        if is_interval and default is not None:
            return [each for each in _SMALL if each < default]
        return [1 - default] if default in (0, 1) else []
    least = max(least, min(0, default or 0)) if least == -inf else least
    if entry.is_whole and most - least < _MOST_IN_FULL:
        values = {*map(float, range(int(least), int(most) + 1))}
    elif is_interval:
        values = {least, *(each for each in _SMALL if default is None or each < default)}
    elif entry.is_whole:
        values = {least, *_SMALL, min(most, 10 * (default or 10))}
    else:
        values = {least, min(most, 2 * (default or 1))}
    return sorted(each for each in values - {default} if least <= each <= most and abs(each) < inf)
