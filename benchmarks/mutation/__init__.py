"""Change one thing in a sound product, and see whether pdscheck still passes it."""
