"""From what `tracing` reads on a PDF's pages, or in a picture, to the import's drafts.

`pages` reads and keeps the pages, `pumps` and `printed_tables` say whose each curve is, `judging`
holds back what is doubtful, `drafting` passes on the rest, and `corrections` are a reviewer's.
"""
