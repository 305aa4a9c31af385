"""Framed records: what a `[[frames]]` entry says of them, and the reading of a file of them."""
