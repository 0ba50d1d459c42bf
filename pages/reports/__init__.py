"""Pages that order, follow and download reports."""
