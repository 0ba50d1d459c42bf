"""The `select` command's two halves: options into a request, and a snapshot into text."""
