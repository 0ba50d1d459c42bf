"""Pages for browsing the catalogue."""
