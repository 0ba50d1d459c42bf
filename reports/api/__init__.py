"""The reports' API routes."""
