"""API tokens: stored as hashes, always expiring, and managed by their owners."""
