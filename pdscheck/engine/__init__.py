"""Discover products, check each on an executor, then check across them."""
