"""What a solver does that is worth telling, and is no finding. The runs count it as events."""

import re
from collections import Counter

from checker.engine.claims.grounds import Kind, Remark, remark
from checker.fuzz.faults import ABSENT_DELETION, BAD_PROOF, CRASH
from checker.problems.cnf.layouts import features_of
from checker.solvers.options import Settings

_OPTIONS, _SETTING = "refused options", "refused the setting: "
_LAYOUT, _FEATURE = "refused a layout: ", "refused the feature: "
_PLACE = re.compile(r"\S+:[0-9]+: ")  # In the file. Without it, alike messages are counted together.
_LONGEST_MESSAGE = 120
_MOST_FEATURES_NAMED = 2  # Of a longer list, most are there by chance.


def refused_layout(message: str, text: bytes) -> dict[str, int]:
    """Return the events of a run in which the solver turned down this text."""
    message = _PLACE.sub("", message.partition(": ")[2])[:_LONGEST_MESSAGE]
    return {_LAYOUT + message: 1, _FEATURE + " and ".join(features_of(text)): 1}


def refused_options(settings: Settings) -> dict[str, int]:
    """Return the events of a run in which the solver did not solve, because of these options."""
    return {_OPTIONS: 1, **{_SETTING + setting: 1 for setting in settings}}


def notes_on(kind: str, events: Counter[str]) -> list[Remark]:
    """Return the remarks that go with the claim that the solver has no fault of this kind."""
    remarks = []
    if kind == BAD_PROOF and events[ABSENT_DELETION]:
        remarks.append(remark(Kind.ABSENT_DELETIONS, count=events[ABSENT_DELETION]))
    if kind == CRASH and events[_OPTIONS]:
        settings = _starting_with(_SETTING, events)
        commonest = sorted(settings, key=lambda setting: (-settings[setting], setting))[:2]
        named = ", and ".join(f"{settings[setting]:,} had {setting}" for setting in commonest)
        remarks.append(remark(Kind.REFUSED_OPTIONS, count=events[_OPTIONS], settings=named))
    if kind == CRASH and (messages := _starting_with(_LAYOUT, events)):
        features = _fewest(_starting_with(_FEATURE, events))
        remarks.append(
            remark(
                Kind.REFUSED_LAYOUTS, count=messages.total(), example=_commonest(messages), features=features
            )
        )
    return remarks


def _starting_with(start: str, events: Counter[str]) -> Counter[str]:
    return Counter(
        {event.removeprefix(start): count for event, count in events.items() if event.startswith(start)}
    )


def _commonest(messages: Counter[str]) -> str:
    return min(messages, key=lambda message: (-messages[message], message))


def _fewest(refused: Counter[str]) -> str:
    """Name the smallest sets of features that were refused."""
    sets = {name: set(name.split(" and ")) for name in refused}
    smallest = [name for name in sets if not any(other < sets[name] for other in sets.values())]
    first, *others = sorted(smallest, key=lambda name: (len(sets[name]), name))
    return ", or ".join([first, *(name for name in others if len(sets[name]) <= _MOST_FEATURES_NAMED)])
