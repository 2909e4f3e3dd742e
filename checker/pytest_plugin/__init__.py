"""Make each claim, and each stored counterexample, a pytest item.

pytest loads this in every project, so the engine is imported only once a claim turns up.
"""

from pathlib import Path

import pytest

from checker.discovery import declares_claims


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("checker", "claims about SAT algorithms")
    group.addoption("--checker-budget", default="quick", choices=["quick", "default", "deep"])
    group.addoption("--checker-seed", default=0, type=_seed, metavar="N")
    group.addoption(
        "--checker-patience",
        type=_seconds,
        metavar="S",
        help="seconds on one case before a claim counts as hung",
    )
    group.addoption("--checker-archive", metavar="DIR", help="by default, counterexamples/ in the rootdir")


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> pytest.Collector | None:
    if file_path.suffix == ".py" and declares_claims(file_path):
        from checker.pytest_plugin.items import ClaimsFile

        return ClaimsFile.from_parent(parent, path=file_path)
    if file_path.suffix == ".json" and _lies_in_an_archive(file_path, parent.config):
        from checker.pytest_plugin.items import StoredFile, is_counterexample

        if is_counterexample(file_path, parent.config):
            return StoredFile.from_parent(parent, path=file_path)
    return None


def archive_of(config: pytest.Config) -> Path:
    chosen: str | None = config.getoption("checker_archive")
    return (
        config.invocation_params.dir / chosen if chosen else config.rootpath / "counterexamples"
    ).resolve()


def _lies_in_an_archive(file: Path, config: pytest.Config) -> bool:
    archive = file.parent.parent
    return "." in file.parent.name and (archive.name == "counterexamples" or archive == archive_of(config))


def _seconds(text: str) -> float:
    from checker.engine.watchdog import LONGEST_PATIENCE

    if not 0 < float(text) <= LONGEST_PATIENCE:
        raise ValueError(text)
    return float(text)


def _seed(text: str) -> int:
    if int(text) < 0:
        raise ValueError(text)
    return int(text)
