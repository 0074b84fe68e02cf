from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from extraction.store import FolderStore

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def store(tmp_path_factory):
    return FolderStore(tmp_path_factory.mktemp("store"))


@pytest.fixture(scope="session")
def public_tbx():
    """LTAC Global's schemas and examples, which are not ours to commit."""
    folder = Path(__file__).parent.parent.parent / "shared" / "data" / "tbx"
    if not folder.is_dir():
        pytest.skip("the TBX schemas are not beside the checkout")
    return folder
