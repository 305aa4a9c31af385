"""Profiles: an ICD as data."""
