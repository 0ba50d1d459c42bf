"""All that a visitor sees. Pages build a request and present a snapshot; they calculate nothing."""
