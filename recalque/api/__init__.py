"""The API: its routes gathered from every package, and its description."""
