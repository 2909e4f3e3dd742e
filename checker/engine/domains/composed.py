"""A domain with further arguments: what `having` and `cases` make."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain, product
from math import isqrt, prod
from random import Random
from typing import TYPE_CHECKING, Any, Self

from checker.engine.domains import linked_numbers
from checker.engine.domains.argument import Argument
from checker.engine.domains.composed_codec import ComposedCodec
from checker.engine.domains.composed_families import completed, families_of
from checker.engine.domains.composing import named_argument
from checker.engine.domains.domain import (
    Case,
    Domain,
    Guide,
    Keeping,
    Layer,
    Move,
    Parts,
    Promise,
    ShrinkPass,
    Size,
    Thinning,
)
from checker.engine.domains.listing import Shells, are_whole, combinations_at, counts_by_reach
from checker.words import plural

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

_ARGUMENT_MOVES = 0.3  # The share of a walk's steps that leave the base as it is.


class Composed(Domain):
    """Each case of the `base`, with any value of each `added` argument."""

    codec: ComposedCodec

    def __init__(self, base: Domain, added: Mapping[str, Argument[Any]]) -> None:
        self.base, self.added = base, added
        self.arguments = (*base.arguments, *added)
        self.codec = ComposedCodec(base.codec, added)
        self.families = families_of(base, added)
        self.measures, self.upper_limits = base.measures, base.upper_limits
        self.has_moves, self.ladder_times = base.has_moves or bool(added), base.ladder_times
        self.walk_times = base.walk_times
        self._base_of = self.codec.base_of
        self._growing = {name: each for name, each in added.items() if each.top != 0}
        self._numeric = linked_numbers.numeric_among(added)

        self.ladder_top = base.ladder_top
        tops = [each.top for each in self._growing.values()]
        if not base.arguments and all(tops):
            self.ladder_top = max(filter(None, tops), default=None)
        spans = {name: each.span for name, each in added.items() if each.span}
        if len(base.ranges) + len(spans) == len(self.arguments):
            self.ranges = {**base.ranges, **spans}

    def having(self, **arguments: object) -> Self:
        added = {
            name: named_argument(name, given, self.arguments, self.base.arguments)
            for name, given in arguments.items()
        }
        return type(self)(self.base, {**self.added, **added})

    def objection(self, case: Case) -> str | None:
        if objection := self.base.objection(base := self._base_of(case)):
            return objection
        for name, argument in self.added.items():
            if objection := argument.beside(base).objection(case[name]):
                return f"{name} {objection}"
        return None

    def bounds(self) -> str:
        added = " and ".join(filter(None, (each.bounds(name) for name, each in self.added.items())))
        return ", with ".join(filter(None, [self.base.bounds(), added]))

    def size(self, case: Case) -> Size:
        if not self.added:
            return self.base.size(case)
        sizes = sum(each.size(case[name]) for name, each in self.added.items())
        magnitudes = sum(each.magnitude(case[name]) for name, each in self.added.items())
        return *self.base.size(self._base_of(case)), sizes, magnitudes

    def tie_break(self, case: Case) -> tuple[Any, ...]:
        added = [each.tie_break(case[name]) for name, each in self.added.items()]
        return self.base.tie_break(self._base_of(case)), added

    def dimensions(self, case: Case) -> dict[str, int]:
        dimensions = self.base.dimensions(self._base_of(case))
        for name, each in self._growing.items():
            dimensions[f"{plural(each.unit)} in {name}"] = each.size(case[name])
        if dimensions:
            return dimensions
        size = sum(self.size(case))
        return {
            "bits": size.bit_length(),
            "size": size,
        }  # A number costs by its length, and not by its value.

    def is_large(self, case: Case) -> bool:
        are_large = (each.size(case[name]) > each.small[-1] for name, each in self._growing.items())
        return self.base.is_large(self._base_of(case)) or any(are_large)

    def show_size(self, case: Case) -> str:
        parts = [self.base.show_size(self._base_of(case))]
        parts += [each.show_size(name, case[name]) for name, each in self.added.items()]
        return ", ".join(filter(None, parts)) or "one value for each argument"

    def layers(self, most: int) -> Iterator[Layer]:
        if not self.added:
            return self.base.layers(most)
        return self._layers_beside_base(most) if self.base.arguments else self._layers_alone(most)

    def base_layers(self, most: int, copies: Callable[[Case], int]) -> Iterator[Layer]:
        """List the base, for as long as its cases are within `most` when each counts as so many `copies`."""
        for layer in self.base.layers(most):
            cases = []
            for case in layer.cases:
                cases.append(case)
                if (most := most - copies(case)) < 0:
                    return
            yield replace(layer, cases=cases)

    def strategy(self) -> "SearchStrategy[Case] | None":
        from hypothesis import strategies

        base = self.base.strategy()
        if base is None or not self.added:
            return base
        if any(each.guide() for each in self.added.values()):  # Hypothesis cannot run inside itself.
            return None
        seeds = strategies.integers(0, 2**32)
        return strategies.builds(lambda case, seed: completed(self.added, case, Random(seed)), base, seeds)

    def like(self, drawn: Case, failing: Case, rng: Random) -> Case:
        return {
            **drawn,
            **{name: each.like(drawn[name], failing[name], rng) for name, each in self.added.items()},
        }

    def shortcuts(self, case: Case) -> Iterator[Case]:
        for name, argument in self.added.items():
            yield from ({**case, name: value} for value in argument.shortcuts(case[name]))
        yield from self._base_steps(self.base.shortcuts, case)

    def shrink_passes(self) -> Sequence[ShrinkPass]:
        passes: list[ShrinkPass] = [partial(self._base_steps, each) for each in self.base.shrink_passes()]
        for name, argument in self.added.items():
            guide = argument.guide()
            passes.append(partial(_guided, name, guide) if guide else partial(self._simpler, name))
        if self._numeric:
            together = linked_numbers.scaled_down, linked_numbers.compensated, linked_numbers.lowered_together
            passes += [partial(each, self._numeric) for each in together]
        return passes

    def thinnings(self) -> Sequence[Thinning]:
        return [partial(self._thinned, each) for each in self.base.thinnings()]

    def parts(self, case: Case) -> Parts | None:
        if (parts := self.base.parts(self._base_of(case))) is None:
            return None
        return Parts(parts.number, lambda start, stop: self._after(case, parts.without(start, stop)))

    def neighbour(self, case: Case, rng: Random, keeping: Keeping = Keeping.NOTHING) -> Case | None:
        base = self._base_of(case)
        if self.base.has_moves and not (self.added and rng.random() < _ARGUMENT_MOVES):
            moved = self.base.neighbour(base, rng, keeping)
            return moved and self._after(case, moved)
        if not self.added:
            return None
        if len(self._numeric) > 1 and rng.random() < 0.1:
            return linked_numbers.with_planted_sum(self._numeric, case, rng)
        (name,) = rng.choices(
            list(self.added), [1 + each.size(case[key]) for key, each in self.added.items()]
        )
        return {**case, name: self.added[name].beside(base).neighbour(case[name], rng)}

    def moves(self) -> Mapping[str, Move]:
        of_base = self.base.moves() if self.base.has_moves else {}
        moves: dict[str, Move] = {name: partial(self._base_move, move) for name, move in of_base.items()}
        for name, argument in self.added.items():
            moves |= {
                f"{move} of {name}": partial(self._argument_move, name, move) for move in argument.moves()
            }
        if self._numeric:
            moves["rescale"] = lambda case, rng, mate: linked_numbers.rescaled(self._numeric, case, rng)
        if len(self._numeric) > 1:
            moves["plant a sum"] = lambda case, rng, mate: linked_numbers.with_planted_sum(
                self._numeric, case, rng
            )
        return moves

    def shape_of(self, case: Case) -> Mapping[str, int]:
        shape = dict(self.base.shape_of(self._base_of(case)))
        for name, argument in self.added.items():
            shape |= {f"{aspect} of {name}": grade for aspect, grade in argument.shape_of(case[name]).items()}
        return shape

    def hardness(self, case: Case) -> float:
        return self.base.hardness(self._base_of(case))

    def traits(self, case: Case) -> frozenset[str]:
        return self.base.traits(self._base_of(case))

    def narrowed(self, traits: frozenset[str]) -> Domain:
        return Composed(self.base.narrowed(traits), self.added)

    def promise(self, case: Case) -> Promise | None:
        if (promise := self.base.promise(self._base_of(case))) is None:
            return None
        return Promise(
            promise.symmetry,
            lambda rng: self._after(case, promise.equivalent(rng)),
            lambda: (self._after(case, far) for far in promise.far_equivalents()),
        )

    def _layers_alone(self, most: int) -> Iterator[Layer]:
        arguments = list(self.added.values())
        columns = list(map(Shells, arguments))
        are_numbers = all(each.span for each in arguments)
        for reach, count in enumerate(counts_by_reach(arguments, most)):
            if count > most:
                return
            cases = (dict(zip(self.added, values, strict=True)) for values in combinations_at(columns, reach))
            named = " and ".join(f"{name} ({each.describe(reach)})" for name, each in self.added.items())
            floor = (0, reach + 1) if are_numbers else ()
            yield Layer(cases, f"every case with {named}", floor, are_whole(arguments, reach))

    def _layers_beside_base(self, most: int) -> Iterator[Layer]:
        """The base is listed as far as it can be, each time with the same few values of the added arguments."""
        free = [each for each in self.added.values() if not each.needs]
        if not (counts := counts_by_reach(free, isqrt(most))):
            return
        reach = len(counts) - 1
        reaches = {name: 0 if each.needs else reach for name, each in self.added.items()}
        is_whole = all(are_whole([each], reaches[name]) for name, each in self.added.items())

        def copies(base: Case) -> int:
            return counts[-1] * prod(
                each.beside(base).count(0, most) for each in self.added.values() if each.needs
            )

        def with_values(base: Case) -> Iterator[Case]:
            columns = (
                Shells(each.beside(base)).below(reaches[name] + 1) for name, each in self.added.items()
            )
            return ({**base, **dict(zip(self.added, values, strict=True))} for values in product(*columns))

        suffix = "".join(_scope(name, each, reaches[name]) for name, each in self.added.items())
        for layer in self.base_layers(most, copies):
            cases = chain.from_iterable(map(with_values, layer.cases))
            floor = (*layer.floor, 0, 0) if is_whole and layer.floor else ()
            yield Layer(cases, layer.scope + suffix, floor, is_whole and layer.is_last)

    def _base_move(self, move: Move, case: Case, rng: Random, mate: Case) -> Case | None:
        moved = move(self._base_of(case), rng, self._base_of(mate))
        return moved and self._after(case, moved)

    def _thinned(self, thinning: Thinning, case: Case, share: float, rng: Random) -> Case:
        return self._after(case, thinning(self._base_of(case), share, rng))

    def _argument_move(self, name: str, move: str, case: Case, rng: Random, mate: Case) -> Case:
        argument = self.added[name].beside(self._base_of(case))
        return {**case, name: argument.moves()[move](case[name], rng, mate[name])}

    def _simpler(self, name: str, case: Case) -> Iterator[Case]:
        return ({**case, name: value} for value in self.added[name].simpler(case[name]))

    def _base_steps(self, shrink_pass: ShrinkPass, case: Case) -> Iterator[Case]:
        for edited in shrink_pass(self._base_of(case)):
            if not callable(edited):
                yield from self._following(case, edited)

    def _following(self, case: Case, edited: Case) -> Iterator[Case]:
        """Yield the ways to bring the added arguments along with an edit of the base."""
        before = self._base_of(case)
        for values in product(
            *(each.follow(case[name], before, edited) for name, each in self.added.items())
        ):
            yield {**edited, **dict(zip(self.added, values, strict=True))}

    def _after(self, case: Case, edited: Case) -> Case:
        return next(self._following(case, edited), case)


def _scope(name: str, argument: Argument[Any], reach: int) -> str:
    if not argument.bounds(name):
        return ""
    if are_whole([argument], reach):
        return f", with every {name}"
    return f", with {name} ({argument.describe(reach)})"


def _guided(name: str, guide: Callable[[Any, Callable[[Any], bool]], None], case: Case) -> Iterator[Guide]:
    yield lambda offer: guide(case[name], lambda value: offer({**case, name: value}))
