"""What every app relies on: jobs, access, limits, messages and number formats."""

import service.moves  # noqa: F401
