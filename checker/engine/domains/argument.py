"""An argument: the values that one parameter of a claim may take."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from itertools import islice
from random import Random
from typing import Any, Generic, TypeVar

from checker.engine.domains import plain_data
from checker.engine.domains.codec import Case
from checker.words import counted

Value = TypeVar("Value")


class Argument(ABC, Generic[Value]):
    """Subclass this for a new kind of argument, and give an instance to `cases` or `having`.

    Its values are plain data. It needs `draw`, `objection` and `simpler`; docs/cases.md explains the rest.

    >>> class Words(Argument):
    ...     def draw(self, rng, size):
    ...         return "".join(rng.choices("ab", k=size))
    ...     def objection(self, value):
    ...         return None if set(value) <= set("ab") else "must have only a and b"
    ...     def simpler(self, value):
    ...         return (value[:at] + value[at + 1 :] for at in range(len(value)))
    >>> cases(word=Words()).objection({"word": "abc"})
    'word must have only a and b'
    """

    small = range(11)
    """The sizes that are drawn in bulk."""
    top: int | None = None
    """The greatest size on the ladder. With 0 it does not climb."""
    full_reach: int | None = None
    """The reach by which `listed` has given every value, if it ever has."""
    unit = "entry"
    """What its size counts."""

    # The rest are for checker's own arguments.
    styles: tuple[str, ...] = ("random",)
    """Its ways to draw, each of which makes a family."""
    is_built_in = False
    """Whether its values are known to be plain data that a claim cannot change."""
    holds_numbers = False
    """Whether its whole numbers may be changed from outside, with only `objection` to check the result."""
    span: tuple[int, int] | None = None
    """Its least and its greatest value, if its values are just the whole numbers between."""
    needs: str | None = None
    """The earlier argument that its values depend on."""
    omitted: Any = NotImplemented
    """The value that a stored case leaves out, if there is one."""

    @abstractmethod
    def draw(self, rng: Random, size: int) -> Value:
        """Return a random value of about this size."""

    @abstractmethod
    def objection(self, value: Value) -> str | None:
        """Return None if the value is allowed, and else words such as "must be sorted"."""

    @abstractmethod
    def simpler(self, value: Value) -> Iterable[Value]:
        """Yield values that are shorter or have smaller numbers, the boldest first."""

    def listed(self, reach: int) -> Iterable[Value]:
        """Yield the simplest values for the reach 0, the next simplest for 1, and so on, each just once."""
        return ()

    def neighbour(self, value: Value, rng: Random) -> Value:
        """Return a random value close to this one."""
        return self.draw(rng, self.size(value))

    def describe(self, reach: int | None = None) -> str:
        """Name all the values, or those that are listed up to a reach."""
        kind = type(self).__name__
        return kind if reach is None else f"{kind}, as listed up to reach {reach}"

    def size(self, value: Value) -> int:
        return plain_data.length(value)

    def magnitude(self, value: Value) -> int:
        """Order values of one size. An archive keeps the least."""
        return plain_data.magnitude(value)

    def tie_break(self, value: Value) -> Any:
        """Order values of one magnitude, so that shrinking ends at the easiest to read."""
        text = plain_data.fingerprint(value)
        return len(text), text

    def show(self, value: Value) -> str:
        return repr(value)

    def show_size(self, name: str, value: Value) -> str:
        size = self.size(value)
        return f"{counted(size, self.unit)} in {name}" if size or self.top != 0 else ""

    def bounds(self, name: str) -> str:
        return f"{name} ({self.describe()})"

    def encode(self, value: Value) -> Any:
        return plain_data.encode(value)

    def decode(self, data: Any, name: str) -> Value:
        value: Value = plain_data.decode(data)
        return value

    def adopt(self, value: Any) -> Any:
        """Put a value that the user wrote into the form that is drawn. `objection` then judges it."""
        return value

    def draw_in(self, style: str, rng: Random, size: int) -> Value:
        """Draw in one of its `styles`."""
        return self.draw(rng, size)

    def like(self, drawn: Value, failing: Value, rng: Random) -> Value:
        """Return the value for a newly drawn case that is to fail as another one did."""
        return drawn

    def shortcuts(self, value: Value) -> Iterable[Value]:
        """Yield the few simpler values that are worth trying before the rest of the case is shrunk."""
        return ()

    def moves(self) -> Mapping[str, Callable[[Value, Random, Value], Value]]:
        """Return its moves by name. Each also gets a mate, which is the value in another case."""
        return {"step": lambda value, rng, mate: self.neighbour(value, rng)}

    def shape_of(self, value: Value) -> Mapping[str, int]:
        """Return a few coarse numbers that tell kinds of value apart."""
        return {}

    def count(self, reach: int, most: int) -> int:
        """Return how many values `listed` gives, or any number above `most` if there are more."""
        return sum(1 for _ in islice(self.listed(reach), most + 1))

    def beside(self, case: Case) -> "Argument[Value]":
        """Return the argument that has the values which fit this case."""
        return self

    def follow(self, value: Value, before: Case, after: Case) -> Iterable[Value]:
        """Yield what the value may become, once the arguments that it `needs` have been edited."""
        return [value]

    def guide(self) -> Callable[[Value, Callable[[Value], bool]], None] | None:
        """Return a shrinker of its own, if it has one. That offers values, and learns which are kept."""
        return None
