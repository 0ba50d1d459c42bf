import gc
import os
from pathlib import Path

import pytest
from django.utils import translation
from hypothesis import settings as hypothesis_settings

hypothesis_settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=50, database=None
)
hypothesis_settings.load_profile("seeded")

SLOW_FOLDERS = ("browser", "faults")
NO_REFERENCE_DATA = "RECALQUE_REFERENCE_DATA does not name a folder of real curves"


def pytest_addoption(parser):
    parser.addoption(
        "--no-skips",
        action="store_true",
        help="fail a test that skips for want of a browser, tool or server",
    )


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    strict = item.config.getoption("--no-skips")
    if strict and report.skipped and NO_REFERENCE_DATA not in str(report.longrepr):
        report.outcome, report.longrepr = "failed", f"skipped: {report.longrepr}"
    return report


def pytest_sessionstart():
    """Commands that tests start run on the product's settings, not the tests'."""
    os.environ.pop("DJANGO_SETTINGS_MODULE", None)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.path.parent.name in SLOW_FOLDERS and not item.get_closest_marker("quick"):
            item.add_marker("slow")


def pytest_collection_finish():
    """The collector would otherwise walk every imported module, over and over."""
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.fixture(scope="session")
def reference_data():
    """The folder of real manufacturers' curves, which the project may not ship."""
    folder = os.environ.get("RECALQUE_REFERENCE_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip(NO_REFERENCE_DATA)
    return Path(folder)


@pytest.fixture(autouse=True)
def _default_language():
    """A request leaves its language active in the thread, where the next test would find it."""
    yield
    translation.deactivate()


@pytest.fixture
def owner(django_user_model):
    return django_user_model.objects.create_user("owner", password="owner-password")


@pytest.fixture
def stranger(django_user_model):
    return django_user_model.objects.create_user("stranger", password="stranger-password")
