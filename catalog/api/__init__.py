"""The catalogue's API routes."""
