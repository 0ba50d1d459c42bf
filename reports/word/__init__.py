"""A second renderer of a report's blocks: a DOCX that its engineer can go on editing."""
