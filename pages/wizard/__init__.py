"""The pages that select a pump. They build a request and present a snapshot, no more."""
