"""The collectors and items behind the plugin."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import pytest

from checker.archive.replay import Standing, replay
from checker.discovery import claim_files
from checker.engine.budget import BUDGETS
from checker.engine.claim import Claim
from checker.engine.watchdog import DEFAULT_PATIENCE, Watchdog
from checker.errors import InputError
from checker.fuzzing.replaying import findings_among
from checker.pytest_plugin import archive_of
from checker.report.summary import details
from checker.report.text import plain
from checker.trial.loading import load_claims
from checker.trial.result import Options
from checker.trial.selection import bundled_claims
from checker.trial.trial import try_claim

_KNOWN_CLAIMS = pytest.StashKey[dict[str, Claim]]()


class ClaimsFile(pytest.File):
    def collect(self) -> Iterator[pytest.Item]:
        try:
            claims = load_claims(self.path)
        except InputError as error:
            raise self.CollectError(plain(str(error))) from None
        for claim in claims:
            yield ClaimItem.from_parent(self, name=claim.function.__name__, claim=claim)


class ClaimItem(pytest.Item):
    def __init__(self, *, claim: Claim, **arguments: Any) -> None:
        super().__init__(**arguments)
        self.claim = claim
        self.extra_keyword_matches.add(claim.id)

    def runtest(self) -> None:
        budget, seed = self.config.getoption("checker_budget"), self.config.getoption("checker_seed")
        options = Options(BUDGETS[budget], seed, archive_of(self.config), patience=_patience(self.config))
        result = try_claim(self.claim, options)
        self.user_properties += [("verdict", str(result.verdict)), ("scope", result.scope)]
        if result.status:
            lines = [plain(f"{result.verdict} {result.id}"), *details(self.claim, result)]
            pytest.fail("\n    ".join(lines), pytrace=False)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, self.claim.function.__code__.co_firstlineno - 1, plain(self.claim.id)


class StoredFile(pytest.File):
    def collect(self) -> Iterator[pytest.Item]:
        yield ReplayItem.from_parent(self, name="replay")


class ReplayItem(pytest.Item):
    def runtest(self) -> None:
        if finding := findings_among([self.path]).get(self.path):
            pytest.skip(f"a finding about the solver {finding.solver}: use `checker replay --solver`")
        outcome = replay(self.path, _known_claims(self.config).get, Watchdog(_patience(self.config)).examine)
        if outcome.standing is not Standing.CONFIRMED:
            pytest.fail(plain(outcome.message), pytrace=False)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, 0, plain(f"replay {self.path.parent.name}")


def is_counterexample(file: Path, config: pytest.Config) -> bool:
    """Another tool's folder may be called counterexamples too. A damaged file of ours must still fail."""
    with suppress(OSError), file.open("rb") as stream:
        head = stream.read(4096)
        if b'"format"' in head and b'"claim"' in head:
            return True
    return file.parent.name in _known_claims(config)


def _patience(config: pytest.Config) -> float:
    return config.getoption("checker_patience") or DEFAULT_PATIENCE


def _known_claims(config: pytest.Config) -> dict[str, Claim]:
    """`pytest counterexamples` collects no claims file, so the project is searched for them."""
    if _KNOWN_CLAIMS not in config.stash:
        claims = list(bundled_claims())
        for file in claim_files(config.rootpath):
            with suppress(InputError):  # Reported where that file is collected.
                claims += load_claims(file)
        config.stash[_KNOWN_CLAIMS] = {claim.id: claim for claim in claims}
    return config.stash[_KNOWN_CLAIMS]
