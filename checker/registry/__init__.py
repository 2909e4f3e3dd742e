"""The algorithms by the names that commands use, each with its settings, domain and limits."""

from checker.errors import InputError, excerpt
from checker.registry import dumitrescu, gasarch, pagnis, prunescu
from checker.registry.entry import Entry

ALGORITHMS: dict[str, Entry] = {**prunescu.ENTRIES, **pagnis.ENTRIES, **gasarch.ENTRIES, **dumitrescu.ENTRIES}


def look_up(name: str) -> Entry:
    if name not in ALGORITHMS:
        raise InputError(f"no algorithm is named {excerpt(name)}; choose from {', '.join(ALGORITHMS)}")
    return ALGORITHMS[name]
