"""The review of a PDF or a picture: its pages (`views`), what they show, and their forms."""
