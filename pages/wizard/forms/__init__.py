"""Forms that mirror the request, so that a field is named by its path in the API."""
