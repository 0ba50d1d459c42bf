"""The API routes of selections, calculators, equivalents and batches."""
