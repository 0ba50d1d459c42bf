"""Every plausible scale, line, label and name of a page, each with the evidence for it."""
