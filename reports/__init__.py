"""PDF reports of stored selections."""

import service.moves  # noqa: F401
