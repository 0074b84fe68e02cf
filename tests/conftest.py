import gc
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from bilexweb.cli.installing import fetch_for_server, fetch_programs
from extraction.parallel import cores
from extraction.store import FolderStore

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

# In parallel, a process takes one whole file at a time. Long files go first, so that all processes end together.
LONGEST_FIRST = (
    "tests/system/test_faults.py",
    "tests/system/test_pages.py",
    "tests/system/",
    "tests/upgrade/",
    "tests/web/",
)


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_auto_num_workers():
    """One more than the cores, since the system tests spend part of their time waiting. Each may run a server."""
    return min(cores() + 1, 6)


def pytest_sessionstart(session):
    """Fetches the programs and models first, so that no test's output has a download in it."""
    if not hasattr(session.config, "workerinput"):  # which only the parallel processes have
        fetch_programs()
        fetch_for_server()


def pytest_collection_modifyitems(items):
    def place(item):
        places = (number for number, start in enumerate(LONGEST_FIRST) if item.nodeid.startswith(start))
        return next(places, len(LONGEST_FIRST))

    items.sort(key=place)


def pytest_sessionfinish():
    gc.freeze()  # or pytest and Python spend seconds on their way out, collecting the taggers and word lists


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
