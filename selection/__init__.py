"""The request, the search over the catalogue, and the ways in: wizard, calculators and API."""

import service.moves  # noqa: F401
