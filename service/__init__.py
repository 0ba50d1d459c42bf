"""What every app relies on: jobs, access, limits, messages and number formats."""
