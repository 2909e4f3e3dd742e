"""Some of a solver's own options, as an argument beside its input."""

from collections.abc import Iterator, Sequence
from math import ceil
from random import Random

from checker.engine.domains.argument import Argument
from checker.errors import excerpt
from checker.problems.cnf.edits import runs
from checker.solvers.options import Option, Settings, number_in

# The shares of the options that a case sets. Some set few and some many, since one option may hide another's fault.
_OF_THE_PREFERRED = 0, 0.3, 0.6, 0.8, 1
_OF_THE_OTHERS = 0, 0, 0.03, 0.1, 0.1, 0.3, 0.5


class SolverOptions(Argument[Settings]):
    """With None for those that are on offer, it only reads stored cases."""

    top, omitted, is_built_in = 0, (), True

    def __init__(self, offers: Sequence[Option] | None) -> None:
        self.offers, self.full_reach = offers, None if offers else 0
        self._option_of = {setting: option for option in offers or () for setting in option.settings}

    def draw(self, rng: Random, size: int) -> Settings:
        shares = {True: rng.choice(_OF_THE_PREFERRED), False: rng.choice(_OF_THE_OTHERS)}
        chosen = (each for each in self.offers or () if rng.random() < shares[each.is_preferred])
        return tuple(rng.choice(each.settings) for each in chosen)

    def like(self, drawn: Settings, failing: Settings, rng: Random) -> Settings:
        """Keep the failing options. Small intervals may bring the same fault out on a smaller formula, so add some."""
        share, kept = rng.choice((0, 0.5, 1)), {self._option_of[setting]: setting for setting in failing}
        for option in self.offers or ():
            if option.is_preferred and len(option.settings) > 1 and rng.random() < share:
                kept[option] = min(option.settings, key=number_in)
        return tuple(kept[option] for option in self.offers or () if option in kept)

    def objection(self, value: Settings) -> str | None:
        # A stored file must not choose what the user's program is run with.
        for setting in value:
            if self.offers is not None and setting not in self._option_of:
                return f"has {excerpt(setting)}, which no --option lists, nor --discover-options"
        return None

    def shortcuts(self, value: Settings) -> Iterator[Settings]:
        """The preferred options stay for now, and get small values, since they let the formula shrink further."""
        yield ()
        yield from _without_runs(value, [each for each in value if not self._option_of[each].is_preferred])
        yield from self._lowered(value)

    def simpler(self, value: Settings) -> Iterator[Settings]:
        yield from _without_runs(value, value)
        yield from self._lowered(value)

    def _lowered(self, value: Settings) -> Iterator[Settings]:
        for at, setting in enumerate(value):
            lower = sorted(self._option_of[setting].settings, key=number_in)
            lower = [each for each in lower if number_in(each) < number_in(setting)]
            for each in dict.fromkeys(lower[:1] + lower[len(lower) // 2 :][:1] + lower[-1:]):
                yield *value[:at], each, *value[at + 1 :]

    def listed(self, reach: int) -> list[Settings]:
        return [] if reach else [()]

    def bounds(self, name: str) -> str:
        return "any of the listed options" if self.offers else ""

    def describe(self, reach: int | None = None) -> str:
        return "none set"

    def magnitude(self, value: Settings) -> int:
        return sum(ceil(number_in(setting)) for setting in value)

    def show(self, value: Settings) -> str:
        return " ".join(value)

    def show_size(self, name: str, value: Settings) -> str:
        return ""

    def decode(self, data: object, name: str) -> Settings:
        if not isinstance(data, list) or not all(isinstance(setting, str) for setting in data):
            raise ValueError("options must be a list of texts")
        return tuple(data)


def _without_runs(value: Settings, droppable: Sequence[str]) -> Iterator[Settings]:
    """Drop all of these settings, then each half of them, and so on."""
    for start, stop in runs(len(droppable)):
        dropped = droppable[start:stop]
        yield tuple(setting for setting in value if setting not in dropped)
