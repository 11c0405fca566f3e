import os
import signal
from pathlib import Path

import matplotlib
import matplotlib.pyplot as plt
import pytest
from hypothesis import settings

matplotlib.use("Agg")
os.environ["VLSUPPORT_COMPILE"] = "0"  # or every test of `init` would compile every solver
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=30, database=None)
settings.load_profile("seeded")

BENCHMARKS = Path(__file__).parents[2] / "shared" / "benchmarks"


@pytest.fixture(scope="session")
def benchmarks():
    """The folder of public benchmark instances, which may not be kept in this repository."""
    if not BENCHMARKS.is_dir():
        pytest.skip("the public benchmark instances are not in ../shared/benchmarks")
    return BENCHMARKS


@pytest.fixture(autouse=True, scope="session")
def ctrl_c_works():
    """A shell starts a background job with Ctrl-C ignored, and Python would keep it so."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")
