"""Tables of heads and flows: `selection` has a row for each pump, `listed` one for each point."""
