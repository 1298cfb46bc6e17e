import os

import pytest
from hypothesis import settings

os.environ["MPLBACKEND"] = "agg"  # so that no script under test opens a window
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Under ``-n``, the browser tests form two groups, each on one worker with one server."""
    for item in items:
        if item.path.parent.name == "browser":
            second = item.path.stem in ("test_analyst", "test_taking_away", "test_teaching")
            item.add_marker(pytest.mark.xdist_group(f"browser-{1 + second}"))
