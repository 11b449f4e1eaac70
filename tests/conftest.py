import os

import pytest

from benchmarks import archive as _archive


@pytest.fixture(scope="session")
def archive():
    """The module that gives real data. Offline, a test that needs a download is skipped."""
    return _archive


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call():
    """Turn missing data into a skip, except in CI, where a skip would hide a test."""
    try:
        return (yield)
    except _archive.Unavailable as error:
        if os.environ.get("CI"):
            raise
        pytest.skip(str(error))


# Fixtures load data too.
@pytest.hookimpl(wrapper=True)
def pytest_runtest_setup():
    return (yield from pytest_runtest_call())
