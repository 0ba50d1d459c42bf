"""A page for each calculator: its form, and its answer in words."""
