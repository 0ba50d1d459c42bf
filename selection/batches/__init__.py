"""Batches: a schedule of duties in, a bill of materials out."""
