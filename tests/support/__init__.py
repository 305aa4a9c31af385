"""Builders of test products, and helpers to check them."""
