"""From the selectors on a command line to claims."""

import difflib
import os
from collections.abc import Iterable, Sequence
from fnmatch import fnmatchcase
from functools import cache
from itertools import chain
from pathlib import Path

from checker.discovery import BUNDLED_CLAIMS, claim_files
from checker.engine.claim import Claim
from checker.errors import InputError, excerpt
from checker.trial.loading import load_claims


@cache
def bundled_claims() -> list[Claim]:
    return claims_at(BUNDLED_CLAIMS)


def is_bundled(claim: Claim) -> bool:
    return claim.file.resolve().is_relative_to(BUNDLED_CLAIMS)


def claims_at(path: Path) -> list[Claim]:
    if not os.path.exists(path):
        raise InputError(f"{path}: no such file or folder")
    if not path.is_dir() and path.suffix != ".py":
        raise InputError(f"{path}: a claims file is a Python file, ending in .py")
    files = claim_files(path) if path.is_dir() else [path]
    if claims := [claim for file in files for claim in load_claims(file)]:
        return claims
    raise InputError(f"{path}: no function there is marked @claim")


def select(selectors: Sequence[str]) -> list[Claim]:
    """Paths bring in their claims. A name that matches some of those narrows them; others pick bundled ones."""
    if not selectors:
        return bundled_claims()
    paths = [selector for selector in selectors if _is_path(selector)]
    loaded = distinct(claim for path in paths for claim in claims_at(Path(path)))
    narrowed: list[Claim] = []
    bundled: list[Claim] = []
    for name in (selector for selector in selectors if selector not in paths):
        if own := _matching(name, loaded):
            narrowed += own
        elif shipped := _matching(name, bundled_claims()):
            bundled += shipped
        else:
            raise InputError(_no_match(name, [*loaded, *bundled_claims()]))
    return distinct([*(narrowed or loaded), *bundled])


def find_claim(claim_id: str, *paths: str | os.PathLike[str]) -> Claim:
    """A claim from these files or folders, or a bundled one. Call it with a case's arguments."""
    own = [claim for path in paths for claim in claims_at(Path(path))]
    for claim in chain(own, bundled_claims()):
        if claim.id == claim_id:
            return claim
    raise InputError(_no_match(claim_id, [*own, *bundled_claims()]))


def distinct(claims: Iterable[Claim]) -> list[Claim]:
    by_id: dict[str, Claim] = {}
    for claim in claims:
        if (first := by_id.setdefault(claim.id, claim)).file != claim.file:
            raise InputError(f"{first.file} and {claim.file} both declare {claim.id}; rename one")
    return list(by_id.values())


def _is_path(selector: str) -> bool:
    if selector.endswith(".py") or "/" in selector or os.sep in selector:
        return True
    # A folder that only happens to be named like a bundled module does not hide it.
    return os.path.exists(selector) and (
        bool(claim_files(Path(selector))) or not _matching(selector, bundled_claims())
    )


def _matching(name: str, claims: Iterable[Claim]) -> list[Claim]:
    def names(claim: Claim) -> list[str]:
        return [claim.id, claim.file.stem, *([claim.file.parent.name] if is_bundled(claim) else [])]

    return [claim for claim in claims if any(name == own or fnmatchcase(own, name) for own in names(claim))]


def _no_match(name: str, claims: Sequence[Claim]) -> str:
    known = [claim.id for claim in claims] + [claim.file.stem for claim in claims]
    close = [claim.id for claim in claims if claim.function.__name__ == name]
    close += difflib.get_close_matches(name, known, n=1)
    hint = f"did you mean {close[0]}?" if close else "`checker list` shows them all."
    return f"no claim matches {excerpt(name, 80)}; {hint}"
