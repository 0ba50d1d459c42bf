"""The product's settings, with the gates that let a test stop a job at a chosen point."""

from recalque.settings import *  # noqa: F403
from recalque.settings import INSTALLED_APPS

INSTALLED_APPS.append("tests.faults.gates.Gates")
