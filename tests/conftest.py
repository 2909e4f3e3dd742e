from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture
def shared():
    """Public benchmark files that are not ours to ship. They may lie in a folder beside the checkout."""

    def find(name):
        path = Path(__file__).resolve().parents[2] / "shared" / name
        if not path.exists():
            pytest.skip(f"needs the benchmark files in ../shared/{name}")
        return path

    return find


@pytest.fixture
def project(tmp_path, monkeypatch):
    """An empty folder to work in, as a user's project."""
    monkeypatch.chdir(tmp_path)
    return tmp_path
