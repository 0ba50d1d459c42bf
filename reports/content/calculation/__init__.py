"""The calculation report: every step with its formula, the numbers put in and the result."""
